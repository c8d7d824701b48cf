package datasets_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

// discreteMCI is that repository in small: 30 s of each file, and what lies beside them.
func discreteMCI() fixture.Files {
	files := fixture.Files{"DiscreteMCI-de74/README.md": "# Models", "DiscreteMCI-de74/utils.py": "pass"}
	for i, name := range []string{"S1/ADL/type", "S1/ADL/walk", "S1/ADL/calibration", "S10/ADL/type", "S11/ADL/type"} {
		files["DiscreteMCI-de74/DiscoDataset/"+name+"_EMG.csv"] = fixture.Table(uint64(i), "", 6000, func(row int, emg string) string {
			return fmt.Sprintf("%.3f,%s", 1.7e9+float64(row)/200, emg)
		})
	}
	return files
}

func sessionsOf(set *datasets.Dataset) (sessions []string) {
	for _, r := range set.Recordings {
		sessions = append(sessions, r.Subject+" "+r.Session)
	}
	return slices.Compact(sessions)
}

func TestDailyActivityHasMyoDisCosNamesAndTwoSessions(t *testing.T) {
	set := fixture.Load(t, fixture.File(t, "daily.zip", fixture.Zipped(discreteMCI())), datasets.Options{})
	fixture.Equal(t, "layout and classes", []any{set.Layout, set.Classes}, []any{"daily-activity", []string{"activity"}})
	fixture.Equal(t, "sessions", sessionsOf(set), []string{
		"S1 everyday1", "S1 everyday2", "S10 everyday1", "S10 everyday2", "extra everyday1", "extra everyday2",
	})
	opening, later := set.Recordings[0], set.Recordings[2]
	fixture.Equal(t, "signal", slices.Concat(opening.Samples, later.Samples), fixture.Counts(0, 6000))
	fixture.Equal(t, "trials", []int{opening.Trials[0].End, later.Trials[0].End}, []int{4800, 1200})
	fixture.Equal(t, "kind", set.Recordings[1].Factors.Level("activity"), "walk")
	fixture.Equal(t, "folder of S10", filepath.Base(filepath.Join(set.Recordings[4].Source, "../..")), "S11")
}
