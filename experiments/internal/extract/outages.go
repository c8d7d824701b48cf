package extract

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"myobench/experiments/internal/study"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/pipeline"
)

// Outages holds those of each session of a study that has any, by its id. All of them have an End.
type Outages map[int][]pipeline.Outage

// Warnings names each failed channel among used, which count from 1, and the sessions in which it was done without.
func (all Outages) Warnings(s *study.Study, used []int) []string {
	type located struct {
		pipeline.Outage
		session int
	}
	var outages []located
	for _, id := range slices.Sorted(maps.Keys(all)) {
		for _, o := range all[id] {
			if slices.Contains(used, o.Channel) {
				outages = append(outages, located{o, id})
			}
		}
	}
	slices.SortStableFunc(outages, func(a, b located) int { return cmp.Compare(a.Channel, b.Channel) })
	alike := seq.GroupBy(outages, func(o located) pipeline.Outage {
		return pipeline.Outage{Channel: o.Channel, Fault: o.Fault}
	})
	return seq.Map(alike, func(own []located) string {
		sessions := seq.Map(seq.GroupBy(own, func(o located) int { return o.session }), func(own []located) string {
			first, _ := s.Session(own[0].session)
			r, frames := s.Recordings[first], seq.Sum(seq.Map(own, func(o located) int { return o.End - o.Start }))
			return fmt.Sprintf("%.1f s of subject %s, session %s", float64(frames)/s.Data.Rate, r.Subject, r.Session)
		})
		symptom, _ := own[0].Advice()
		return fmt.Sprintf("channel %d %s, and is done without in %s", own[0].Channel, symptom, phrase.Some(sessions))
	})
}

// Untrained lists the channels among used that were done without in most of the signal of some trials.
// It never lists them all.
func (all Outages) Untrained(s *study.Study, used, trials []int) []int {
	lost, total := map[int]int{}, 0
	for _, i := range trials {
		t := s.Trials[i]
		offset := s.Recordings[t.Recording].Offset
		total += t.Length()
		for _, o := range all[t.Session] {
			lost[o.Channel] += max(0, t.Overlap(study.Span{Start: o.Start - offset, End: o.End - offset}))
		}
	}
	untrained := seq.Filter(used, func(channel int) bool { return 2*lost[channel] > total })
	if len(untrained) == len(used) {
		return nil
	}
	return untrained
}
