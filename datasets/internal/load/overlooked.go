package load

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/input"
	"myobench/datasets/internal/recording"
	"myobench/datasets/internal/source"
	"myobench/datasets/internal/table"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

// Files of one extension are opened until so many have held EMG, which speaks for the rest, or so many have been tried.
const enoughFound, mostTried = 3, 200

// noSignal matches the extensions of code, documents, pictures, sound and trained models.
var noSignal = regexp.MustCompile(`(?i)\.(py[cwx]?|ipynb|m|mlx|r|rmd|[ch](pp|s)?|java|class|jar|` +
	`js|ts|go|sh|bat|ino|exe|dll|so|o|lock|` +
	`md|rst|tex|bib|pdf|docx?|pptx?|od[tp]|rtf|html?|css|ya?ml|toml|ini|cfg|cff|` +
	`png|jpe?g|gif|bmp|tiff?|svg|eps|fig|ico|webp|ttf|mp[34]|avi|mov|mkv|pth?|pb|onnx|tflite|ckpt|keras|joblib|sav)$`)

// looksLikeEMG reports whether a file would be read as eight or more channels.
func looksLikeEMG(entry *source.Entry) bool {
	return format.Use(entry, format.Options{}, func(t table.Table) error {
		found, err := columns.Find(t, columns.Choice{})
		if len(found.Channels) < recording.MyoChannels || input.IsOwnOutput(t.Names()) {
			return cmp.Or(err, columns.ErrNoChannels)
		}
		return nil
	}) == nil
}

// mayHoldSignal reports whether a file is of some size, and starts as binary or with many digits.
func mayHoldSignal(entry *source.Entry) bool {
	const someSize = 512
	start := head(entry)
	digits := len(seq.Filter(start, func(b byte) bool { return '0' <= b && b <= '9' }))
	return len(start) >= someSize && (table.IsBinary(start) || 5*digits >= len(start))
}

// overlooked returns those of the files that are not named like recordings which hold EMG, and those which may.
// Companions are known to hold something else, unless they read as EMG.
func overlooked(unknown, companions []*source.Entry) (holding, possible []*source.Entry) {
	isCompanion := map[*source.Entry]bool{}
	for _, entry := range companions {
		isCompanion[entry] = true
	}
	holdsNone := func(e *source.Entry) bool { return noSignal.MatchString(e.Name) }
	entries := slices.DeleteFunc(slices.Concat(unknown, companions), holdsNone)
	for _, alike := range seq.GroupBy(entries, func(e *source.Entry) string { return strings.ToLower(path.Ext(e.Name)) }) {
		found := 0
		for i, entry := range alike {
			if found >= enoughFound || i < mostTried && looksLikeEMG(entry) {
				holding, found = append(holding, entry), found+1
			} else if !isCompanion[entry] && mayHoldSignal(entry) {
				possible = append(possible, entry)
			}
		}
	}
	return holding, possible
}

// overlookedWarning names the files that hold EMG although their names do not say so, and the pattern that reads them.
func overlookedWarning(holding []*source.Entry) string {
	return fmt.Sprintf("%s left alone, holding EMG but not named like a recording: %s; --pattern '*%s' reads such files",
		phrase.Count(len(holding), "file"), phrase.Some(namesOf(holding)), path.Ext(holding[0].Name))
}

func namesOf(entries []*source.Entry) []string {
	return seq.Map(entries, func(e *source.Entry) string { return e.Name })
}
