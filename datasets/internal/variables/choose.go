package variables

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/internal/seq"
	"myobench/internal/text/phrase"
)

const (
	// fewSamples is more than a setting that happens to be a matrix has rows.
	fewSamples = 16
	listed     = 12
)

// These match the dotted keys of a path.
var (
	emgPath   = regexp.MustCompile(`(^|\.)(raw|myo)?s?emg(data|raw|signals?|samples|values)?(\.(data|raw|signals?|samples|values))?$`)
	emgStart  = regexp.MustCompile(`^(raw|myo)?s?emg`)
	otherPath = regexp.MustCompile(`(^|\.)(myo|raw)?(acc(el.*|data)?|gyr.*|imu.*|quat.*|ori|orient.*|euler.*|mag(net.*)?|glove.*|.*kinematics)(\.|$)`)
)

func (v *variable) keys() string {
	return strings.Join(seq.Map(strings.Split(v.path(), "."), key), ".")
}

// isNamedEMG reports whether the signal's name, or the names of its columns, say that it is EMG and nothing more.
func (s *signal) isNamedEMG() bool {
	return emgPath.MatchString(s.keys()) || slices.ContainsFunc(s.names, func(name string) bool { return key(name) == "emg1" })
}

// describe gives a signal's name and shape.
func (s *signal) describe() string {
	shape := array.Size(s.trials[0].Shape...)
	switch {
	case s.Kind == array.Array:
		shape = array.Size(s.Shape...)
	case s.items != nil:
		shape = fmt.Sprintf("%s of %d columns", phrase.Count(len(s.trials), "trial"), len(s.names))
	}
	return fmt.Sprintf("%.60s (%s)", s.path(), shape)
}

func describeAll(signals []*signal) string {
	return phrase.List(seq.Map(signals, (*signal).describe), listed)
}

// candidates returns the variables that may be the signal. The channels of a record are not candidates on their own.
func candidates(all []*variable, request Request) (found []*signal, _ error) {
	joined, trials := map[*variable]bool{}, 0
	for _, v := range all {
		if joined[v.parent] && channelName.MatchString(key(v.name)) {
			continue
		}
		if s := asSignal(v, request); s != nil {
			found, joined[v], trials = append(found, s), v.Kind == array.Record, trials+len(s.trials)
		}
		if trials > maxTrials {
			return nil, fmt.Errorf("holds more than %d trials: split it into several files", maxTrials)
		}
	}
	return found, nil
}

// choose returns the signal, or one for each variable that a * matches.
func choose(all []*variable, request Request) ([]*signal, error) {
	found, err := candidates(all, request)
	if err != nil {
		return nil, err
	}
	if request.Variable == "" {
		s, err := detect(all, found, request)
		return []*signal{s}, err
	}
	if v := find(all, request.Variable); v != nil {
		s, err := named(v, found, request)
		return []*signal{s}, err
	}
	matched := seq.Filter(found, func(s *signal) bool {
		ok, _ := path.Match(request.Variable, s.path()) // A bad pattern matches nothing.
		return ok
	})
	if len(matched) == 0 {
		return nil, fmt.Errorf("%w: it has no variable %.60q, which --variable names%s", columns.ErrNoChannels, request.Variable, advise(found))
	}
	return matched, nil
}

func advise(found []*signal) string {
	if len(found) == 0 {
		return ""
	}
	return "; the candidates are " + describeAll(found)
}

// named reads the variable that the user chose. A vector is then one channel.
func named(v *variable, found []*signal, request Request) (*signal, error) {
	if s := asSignal(v, request); s != nil {
		return s, nil
	}
	switch {
	case v.Kind == array.Opaque:
		return nil, fmt.Errorf("%s %s", v, v.Problem)
	case v.isVector() && isNumeric(v.Value):
		return &signal{variable: v, trials: []trial{{Value: array.Join([]*array.Value{v.Value})}}, names: []string{""}, channels: 1}, nil
	}
	return nil, fmt.Errorf("--variable: %s is not a matrix of numbers, nor a list of matrices with the same channels%s", v, advise(found))
}

// detect takes the one candidate that is plainly the signal, and otherwise lists them.
func detect(all []*variable, found []*signal, request Request) (*signal, error) {
	likely := seq.Filter(found, func(s *signal) bool {
		long := s.samples() >= fewSamples || len(found) == 1 && isArmband(s.channels) && s.samples() != s.channels
		return s.isNamedEMG() || long && !otherPath.MatchString(s.keys())
	})
	for _, v := range all {
		if v.Kind == array.Opaque && (len(likely) == 0 || emgPath.MatchString(v.keys())) {
			return nil, fmt.Errorf("%s %s", v, v.Problem)
		}
	}
	if len(likely) == 0 {
		return nil, noSignal(all, found)
	}
	best := likely
	for _, suits := range []func(*signal) bool{
		(*signal).isNamedEMG,
		func(s *signal) bool { return isArmband(s.channels) },
		func(s *signal) bool { return s.role < 0 },
		func(s *signal) bool { return strings.Contains(s.keys(), "emg") },
	} {
		if better := seq.Filter(best, suits); len(better) > 0 {
			best = better
		}
	}
	if len(best) > 1 {
		return nil, fmt.Errorf("several variables could be the signal: %s: %s", describeAll(likely),
			choices(all, best, request))
	}
	s := best[0]
	others := seq.Filter(likely, func(other *signal) bool {
		return other != s && other.role < 0 && (!s.isNamedEMG() || other.channels == s.channels)
	})
	if len(others) > 0 {
		s.remark("%s is taken as the signal, and not %s; --variable chooses another", s.variable, phrase.Some(seq.Map(others, func(other *signal) string { return fmt.Sprintf("%.60q", other.path()) })))
	}
	return s, nil
}

// choices says how to choose among signals. It tries each way before it offers it.
func choices(all []*variable, signals []*signal, request Request) string {
	works := func(name string) bool {
		request.Variable = name
		g, err := gridOf(all, request)
		if err == nil {
			_, err = columns.Find(g, request.Columns)
		}
		return err == nil
	}
	tried := signals[:min(len(signals), listed)]
	first := max(0, slices.IndexFunc(tried, func(s *signal) bool { return works(s.path()) }))
	advice := "choose one with --variable " + typed(tried[first].path())
	if every := wildcard(signals); works(every) {
		advice += ", or take them all as trials with --variable " + typed(every)
		if roleOfNames(signals) == columns.Label {
			advice += ", which labels those without labels by their names"
		}
	}
	if i := slices.IndexFunc(all, (*variable).isUnreadableLabel); i >= 0 {
		advice += fmt.Sprintf("; each %.60q %s", all[i].name, all[i].problem())
	}
	return advice
}

// wildcard returns a name that matches all the signals: what their paths share at each end, around a *.
func wildcard(signals []*signal) string {
	start, end := signals[0].path(), signals[0].path()
	for _, s := range signals[1:] {
		for !strings.HasPrefix(s.path(), start) {
			start = start[:len(start)-1]
		}
		for !strings.HasSuffix(s.path(), end) {
			end = end[1:]
		}
	}
	start = start[:strings.LastIndexAny(start, "._")+1]
	if dot := strings.IndexAny(end, "._"); dot >= 0 {
		return start + "*" + end[dot:]
	}
	return start + "*"
}

// noSignal lists the arrays of some size. Smaller things are not named, since they may be about a person.
func noSignal(all []*variable, found []*signal) error {
	if file := all[0]; file.isVector() {
		return fmt.Errorf("%w in a single vector: if it holds labels, name it with --labels-from", columns.ErrNoChannels)
	}
	for _, v := range all {
		if v.Kind == array.Array && v.Len() == 0 && emgStart.MatchString(key(v.name)) {
			return fmt.Errorf("%w: %s is empty, so no EMG was saved", columns.ErrNoChannels, v)
		}
	}
	if len(found) > 0 {
		return fmt.Errorf("%w can be told among %s: name the signal with --variable", columns.ErrNoChannels, describeAll(found))
	}
	var shapes []string
	for _, v := range all {
		if v.Kind != array.Record && v.Len() >= fewSamples {
			shapes = append(shapes, fmt.Sprintf("%s (%s)", v, array.Size(v.Shape...)))
		}
	}
	if shapes == nil {
		return fmt.Errorf("%w: it holds no matrix of samples by channels", columns.ErrNoChannels)
	}
	return fmt.Errorf("%w among %s: the signal must be a matrix of samples by channels or a list of such, or a vector that --variable names", columns.ErrNoChannels, phrase.List(shapes, listed))
}
