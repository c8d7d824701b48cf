package results

// Sides says which trials a cell trained and was tested on, over all of its folds.
type Sides struct {
	Train Side `json:"train"`
	Test  Side `json:"test"`
}

// Side describes the trials of training, or of the test.
type Side struct {
	Subjects int `json:"subjects"`
	Trials   int `json:"trials"`
	// Levels gives, in natural order, the levels of each further factor, and of any other that the cell selects by.
	Levels map[string][]string `json:"levels,omitempty"`
}

// PartScore holds the scores of a part of what a cell tested. They are averaged as those of the whole are.
type PartScore struct {
	Tested           int     `json:"tested"`
	Accuracy         float64 `json:"accuracy"`
	BalancedAccuracy float64 `json:"balanced_accuracy"`
	// Interval is the 95% interval of Accuracy over subjects; nil with fewer than two.
	Interval   *Interval      `json:"interval,omitempty"`
	PerSubject []SubjectScore `json:"per_subject"`
}

// LevelScore holds the scores of the tested trials that have one level of a factor.
type LevelScore struct {
	Level string `json:"level"`
	PartScore
}

// Matrix holds the scores of training on each level of a factor and testing on each other.
type Matrix struct {
	Factor string `json:"factor"`
	// Levels are in natural order, and Entries in order of training level and then of tested level. There is no entry
	// on the diagonal, nor for a pair that no subject has.
	Levels  []string      `json:"levels"`
	Entries []MatrixEntry `json:"entries"`
}

// MatrixEntry holds the scores of training on one level and testing on another.
type MatrixEntry struct {
	Train string `json:"train"`
	Test  string `json:"test"`
	PartScore
}

// Forward is what forward selection chose from the training part of each fold.
type Forward struct {
	// Of is "features" or "channels".
	Of    string        `json:"of"`
	Folds []ForwardFold `json:"folds"`
}

// ForwardFold is the choice in one fold.
type ForwardFold struct {
	// Fold counts from 1. Subject is set if the fold concerns one.
	Fold    int    `json:"fold"`
	Subject string `json:"subject,omitempty"`
	// Chosen holds names of features, or channels counted from 1, in the order of their choice.
	Chosen []string `json:"chosen"`
	// Separability is that of the training part after each choice, less what chance adds.
	Separability []float64 `json:"separability"`
}

// Indices describe a cell's features without a classifier. Each is a mean over classes, and then over folds.
type Indices struct {
	// Separability is half the Mahalanobis distance from a class to its nearest neighbour in the training part; more is
	// better. Repeatability is half that from a class in training to the same class in the test; less is better.
	Separability  float64 `json:"separability"`
	Repeatability float64 `json:"repeatability"`
}
