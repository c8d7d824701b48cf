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
