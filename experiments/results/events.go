package results

// Events holds the scores of a pipeline that gives commands. Right, Wrong, Missed and Extra count gesture trials, and
// add up to Result.Tested.
type Events struct {
	// Right and Wrong trials got exactly one command, Missed ones none, and Extra ones more than one.
	Right  int `json:"right"`
	Wrong  int `json:"wrong"`
	Missed int `json:"missed"`
	Extra  int `json:"extra"`
	// False counts the commands that belong to no gesture trial. Minutes is the length of all the tested signal.
	False          int     `json:"false"`
	Minutes        float64 `json:"minutes"`
	FalsePerMinute float64 `json:"false_per_minute"`
	// DelayMS is the median time from an onset to its command.
	DelayMS float64 `json:"delay_ms"`
	// Wake names the wake gesture, if there is one. Each tested gesture was then spliced after a trial of it.
	Wake string `json:"wake,omitempty"`
	// EPN is set if the recordings mark when the muscle was active.
	EPN *EPNScores `json:"epn,omitempty"`
}

// EPNScores are the two scores of the authors of EMG-EPN-612.
type EPNScores struct {
	// Classification is the share of trials, rest included, whose most frequent command is right. Rest must get none.
	Classification float64 `json:"classification"`
	// Recognition is the share of marked gesture trials with one command, the right one, whose
	// stretch from onset to decision has an overlap of at least 0.25 with the marked activity.
	Recognition float64 `json:"recognition"`
}

// Timeline is the kind of Figure that has a signal's level as its one series, and Periods over it.
const Timeline FigureKind = "timeline"

// Period is a stretch of a timeline, in the unit of X.
type Period struct {
	Kind PeriodKind `json:"kind"`
	// Label is a class, or for PeriodIgnored the reason.
	Label string  `json:"label"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
}

// PeriodKind says what a Period stands for.
type PeriodKind string

// The kinds of Period. Those of commands and of ignored bursts run from the onset to the decision.
const (
	// PeriodTrial is a gesture trial that got exactly its command, and PeriodFailed any other.
	PeriodTrial  PeriodKind = "trial"
	PeriodFailed PeriodKind = "failed"
	// A trial's first command is right or wrong, and any later one extra. A false one belongs to no trial.
	PeriodRight PeriodKind = "right"
	PeriodWrong PeriodKind = "wrong"
	PeriodExtra PeriodKind = "extra"
	PeriodFalse PeriodKind = "false"
	// PeriodIgnored is a burst that gave no command.
	PeriodIgnored PeriodKind = "ignored"
)
