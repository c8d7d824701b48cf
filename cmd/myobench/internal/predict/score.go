package predict

import (
	"cmp"
	"fmt"
	"slices"

	"myobench/datasets"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
)

// verdict is a decision, or "" for none, and the index of the trial that it belongs to, or -1.
type verdict struct {
	decision string
	trial    int
}

// tally counts what was tested of one subject.
type tally struct {
	subject       string
	right, tested int
	// stray counts the commands that belong to no gesture.
	stray   int
	ignored activity
	// unknown lists the labels that the model lacks, and that are left out.
	unknown []string
}

// count scores one window or gesture of a class, unless that is not among the model's.
func (t *tally) count(class string, known []string, right bool) {
	if !slices.Contains(known, class) {
		if !slices.Contains(t.unknown, class) {
			t.unknown = append(t.unknown, class)
		}
		return
	}
	t.tested++
	if right {
		t.right++
	}
}

func (t *tally) accuracy() float64 { return 100 * float64(t.right) / float64(t.tested) }

// countSession adds the verdicts of the session that has just ended to its subject's tally.
func (r *Recogniser) countSession(subject, restClass string) {
	at := slices.IndexFunc(r.tallies, func(t *tally) bool { return t.subject == subject })
	if at < 0 {
		at, r.tallies = len(r.tallies), append(r.tallies, &tally{subject: subject})
	}
	r.task.count(r, r.tallies[at])
	r.countIgnored(r.tallies[at], restClass)
	r.verdicts = r.verdicts[:0]
}

// sayScore ends a run over labelled recordings with its accuracy. As in run, that is a mean over subjects.
// set is the part of whole that Where selects.
func (r *Recogniser) sayScore(set, whole *datasets.Dataset) {
	var all tally
	for _, t := range r.tallies {
		all.tested, all.stray, all.unknown = all.tested+t.tested, all.stray+t.stray, append(all.unknown, t.unknown...)
	}
	if all.unknown != nil {
		names := seq.Distinct(all.unknown, func(name string) string { return name })
		r.warn(fmt.Sprintf("the model has no class %s, so the score leaves those trials out", phrase.List(names, 12)))
	}
	source := describe(set.Name, set.Synthetic)
	if r.Where != "" {
		source += " where " + r.Where
	}
	if slices.ContainsFunc(r.tallies, func(t *tally) bool { return t.tested > 0 || t.ignored.minutes > 0 }) {
		r.warnOfTraining(set, whole)
	}
	defer r.sayIgnored(source)
	scored := seq.Filter(r.tallies, func(t *tally) bool { return t.tested > 0 })
	if scored == nil {
		return
	}
	mean := 0.0
	for _, t := range scored {
		mean += t.accuracy() / float64(len(scored))
	}
	text := fmt.Sprintf("Accuracy on %s: %.1f%% of %s", source, mean, r.task.describeTested(all))
	if len(scored) > 1 {
		worst := slices.MinFunc(scored, func(a, b *tally) int { return cmp.Compare(a.accuracy(), b.accuracy()) })
		text += fmt.Sprintf("; a mean over %d subjects, of whom the worst is %s with %.1f%%",
			len(scored), worst.subject, worst.accuracy())
	}
	r.say("%s", safetext.Terminal(text))
}

// warnOfTraining warns if the model has learned from recordings that it is scored on.
// Of a model file without their fingerprints, only the name of its data is known.
func (r *Recogniser) warnOfTraining(set, whole *datasets.Dataset) {
	const advice = "the score may flatter it: give it other recordings, or use myobench run"
	identify := func(r datasets.Recording) [3]string { return [3]string{r.Subject, r.Session, r.Source} }
	scored := map[[3]string]bool{}
	for _, recording := range set.Recordings {
		scored[identify(recording)] = true
	}
	var learned []string // Their fingerprints are those of whole recordings, before any trial was left out.
	for _, recording := range whole.Recordings {
		if !scored[identify(recording)] {
			continue
		}
		known, _ := r.Fitted.LearnedFrom(recording.Samples)
		if known {
			learned = append(learned, recording.Source)
		}
	}
	_, hasFingerprints := r.Fitted.LearnedFrom(nil)
	switch {
	case learned != nil:
		r.warn(fmt.Sprintf("the model has learned from %s, so %s", phrase.List(learned, 3), advice))
	case !hasFingerprints && r.TrainedOn == set.Name:
		r.warn(fmt.Sprintf("the model's training data was also called %s; if it is the same, %s", set.Name, advice))
	}
}
