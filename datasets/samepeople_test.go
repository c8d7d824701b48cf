package datasets_test

import (
	"fmt"
	"testing"

	"myobench/datasets"
	"myobench/datasets/internal/fixture"
)

func TestMyoDisCoAndItsDailyActivityAreTheSamePeople(t *testing.T) {
	cued := fixture.Files{}
	for seed := range 8 {
		name := fmt.Sprintf("S%d/day%d/R_19_C_%d_EMG.csv", 1+9*(seed/4), 1+seed%2, 9-seed/2%2)
		cued[name] = fixture.Bare(uint64(10 + seed))
	}
	zips := fixture.Files{"myodisco.zip": fixture.Zipped(cued), "daily-activity.zip": fixture.Zipped(discreteMCI())}
	set := fixture.Load(t, fixture.Folder(t, zips), datasets.Options{})
	fixture.Equal(t, "sessions", sessionsOf(set)[:5], []string{"S1 day1", "S1 day2", "S1 everyday1", "S1 everyday2", "S10 day1"})
	fixture.Equal(t, "classes", set.Classes, []string{"activity", "rest", "thumbs-up"})
}
