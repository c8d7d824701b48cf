package reports

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/file/atomicfile"
	"myobench/internal/text/phrase"
	"myobench/internal/usage"
	"myobench/reports/internal/chart"
)

// PlotRecording draws the channels of data.Recordings[recording] with its labels shaded and
// its gaps marked. The extension of path chooses PNG, SVG or PDF. Names that the plot
// cannot show in full are listed in a file beside it, which ends in .key.txt.
func PlotRecording(path string, data *datasets.Dataset, recording int) error {
	extension := filepath.Ext(path)
	format := strings.ToLower(strings.TrimPrefix(extension, "."))
	if !slices.Contains(plotFormats, format) {
		return usage.Errorf("cannot tell what kind of plot %s is: end its name in .png, .svg or .pdf", path)
	}
	if recording < 0 || recording >= len(data.Recordings) {
		return usage.Errorf("no recording %d to plot: %s has %s", recording+1, data.Name, phrase.Count(len(data.Recordings), "recording"))
	}
	r := &data.Recordings[recording]
	name := experiments.DataSummary{Name: data.Name, Synthetic: data.Synthetic}.Caption()
	note := fmt.Sprintf("Data: %s; %s at %g Hz.", name, r.Source, data.Rate)
	keyPath := strings.TrimSuffix(path, extension) + keySuffix
	key := &chart.Key{File: filepath.Base(keyPath)}
	content, err := chart.Traces(fmt.Sprintf("Subject %s, session %s", r.Subject, r.Session), note, data, r).Render(format, key)
	if err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(path, content); err != nil || key.Text() == "" {
		return err
	}
	return atomicfile.WriteBytes(keyPath, []byte(key.Text()))
}
