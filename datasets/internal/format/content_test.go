package format_test

import (
	"errors"
	"fmt"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
	"myobench/datasets/internal/format"
	"myobench/datasets/internal/source"
)

func TestJSONLinesUnderAnyName(t *testing.T) {
	for _, line := range []string{`["event",{"emg":[%s],"timestamp":"%d","type":"emg"}]`,
		`{"emg": [%s], "timestamp": %d}`} {
		log := fixture.Table(1, "", fixture.Rows, func(i int, emg string) string {
			return fmt.Sprintf(line, emg, 1_000_000_000+i*4000)
		})
		for _, name := range []string{"a.log", "a.txt", "a.csv", "a"} {
			set := fixture.Load(t, fixture.File(t, name, log), datasets.Options{})
			fixture.Equal(t, name, []any{set.Rate, set.Recordings[0].Samples},
				[]any{250.0, fixture.Counts(1, fixture.Rows)})
			fixture.Warned(t, set.Warnings)
		}
		for cut := 2; cut < 40; cut++ {
			path := fixture.File(t, "a.log", log[:len(log)-cut])
			set := fixture.Load(t, path, datasets.Options{})
			fixture.Equal(t, "cut off", set.Recordings[0].Samples, fixture.Counts(1, fixture.Rows-1))
			fixture.Warned(t, set.Warnings, "cut off")
			fixture.Refused(t, path, datasets.Options{Strict: true}, "cut off")
		}
		fixture.Refused(t, fixture.File(t, "a.log", fixture.WithLine(log, 200, `{"emg": [1,`)), datasets.Options{},
			"line 20")
	}
	titled := fixture.Load(t, fixture.File(t, "a.csv", `{"device": "myo"}`+"\n"+fixture.Clean(1)), datasets.Options{})
	lists := fixture.Table(1, `{"device": "myo"}`, fixture.Rows, func(_ int, emg string) string {
		return "[" + emg + "]"
	})
	listed := fixture.Load(t, fixture.File(t, "a.txt", lists), datasets.Options{})
	fixture.Equal(t, "above lists", listed.Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
	fixture.Equal(t, "a title in JSON", titled.Recordings[0].Samples, fixture.Counts(1, fixture.Rows))
}

func TestPointersAreNoData(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"a.csv":      {"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n", "git lfs pull"},
		"a.npy":      {"/annex/objects/MD5-s9--00\n", "git annex get"},
		"user1.json": {"../../.git/annex/objects/aa/bb/MD5-s9--00/MD5-s9--00", "git annex get"},
	} {
		path := fixture.File(t, name, c.text)
		fixture.Refused(t, path, datasets.Options{}, c.want)
		tree := fixture.Must(source.Open(t.Context(), path))
		t.Cleanup(tree.Close)
		if err := format.Use(tree.Entries[0], format.Options{}, nil); !errors.Is(err, format.ErrNotDownloaded) {
			t.Errorf("%s: %v is not ErrNotDownloaded", name, err)
		}
	}
}
