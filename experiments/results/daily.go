package results

// Ignored says what the tested trials of the ignored class gave. They are ordinary activity, so all of it is false.
type Ignored struct {
	Class string `json:"class"`
	// Trained is set if every model that was tested on the class had other trials of it to learn from.
	Trained bool `json:"trained"`
	// The counts are those of all subjects, and the rates are means over them.
	FalseScore
	PerSubject []SubjectFalseScore `json:"per_subject"`
}

// FalseScore counts what ordinary activity gave: commands, or windows that were taken for a gesture.
type FalseScore struct {
	False   int     `json:"false"`
	Minutes float64 `json:"minutes"`
	// FalsePerMinute is set for commands. Windows, and the share of them that is false, are set otherwise.
	FalsePerMinute *float64 `json:"false_per_minute,omitempty"`
	Windows        int      `json:"windows,omitempty"`
	FalseShare     *float64 `json:"false_share,omitempty"`
}

// Rate returns whichever of FalsePerMinute and FalseShare is set.
func (s FalseScore) Rate() float64 {
	switch {
	case s.FalsePerMinute != nil:
		return *s.FalsePerMinute
	case s.FalseShare != nil:
		return *s.FalseShare
	}
	return 0
}

// SubjectFalseScore is what one subject's ordinary activity gave.
type SubjectFalseScore struct {
	Subject string `json:"subject"`
	FalseScore
}

// Worst returns the first of the subjects with the highest rate.
func (i *Ignored) Worst() (worst SubjectFalseScore) {
	for k, s := range i.PerSubject {
		if k == 0 || s.Rate() > worst.Rate() {
			worst = s
		}
	}
	return worst
}

// Confidence says how well a model's confidences tell its right decisions from its wrong ones. It is measured before
// post-processing, on the decisions of all subjects together.
type Confidence struct {
	// Calibrated is set if they were calibrated on the training part.
	Calibrated bool `json:"calibrated"`
	// Error is the expected calibration error: the mean gap between confidence and accuracy over Bins, each weighed by
	// its decisions.
	Error float64 `json:"error"`
	// Bins are those of ten equal ranges of confidence that hold a decision.
	Bins []ConfidenceBin `json:"bins"`
	// Curve has a point for each threshold below which a decision might be rejected. It is empty if nothing was tested
	// that must give no gesture. FalseIn names what was.
	Curve   []ThresholdPoint `json:"curve,omitempty"`
	FalseIn string           `json:"false_in,omitempty"`
}

// ConfidenceBin holds the decisions with a confidence above From and up to To.
type ConfidenceBin struct {
	From      float64 `json:"from"`
	To        float64 `json:"to"`
	Decisions int     `json:"decisions"`
	// Confidence is their mean, and Accuracy the share that is right.
	Confidence float64 `json:"confidence"`
	Accuracy   float64 `json:"accuracy"`
}

// ThresholdPoint is what is left if the decisions with a confidence below Threshold are rejected.
type ThresholdPoint struct {
	Threshold float64 `json:"threshold"`
	// Missed is the share of the gestures' windows, or of their trials for commands, that are not right.
	Missed float64 `json:"missed"`
	// False is the false commands a minute, or the share of windows that are taken for a gesture.
	False float64 `json:"false"`
}
