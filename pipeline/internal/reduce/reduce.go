// Package reduce learns to standardise rows of features and to shorten them. Parse reads
// a Spec, and Spec.Fit returns a Reducer that is immutable, safe to share and can be saved as JSON.
package reduce

import (
	"context"
	"math/rand/v2"

	"myobench/internal/catalog"
	"myobench/internal/num/sums"
	"myobench/internal/usage"
)

// kind is what the package needs to know of one reduction.
type kind struct {
	fit func(ctx context.Context, v request, set *sums.Set, rng *rand.Rand) (*Reducer, error)
	// size gives the bytes that a fit takes, and the most columns that it leaves.
	size      func(v catalog.Values, rows, cols, classes int) (bytes int64, left int)
	needsRows bool
	// check, unless nil, refuses settings that contradict each other.
	check func(v catalog.Values) error
	// chooses, unless nil, says whether the reduction keeps whole "features" or whole "channels".
	chooses func(v catalog.Values) string
}

// request is what a fit is told beside the rows.
type request struct {
	catalog.Values
	Layout
}

var table = catalog.Table[kind]{Kind: "reduction", Entries: []catalog.Entry[kind]{
	{Name: "none", Help: "keep every feature"},
	{Name: "pca", Help: "principal components", Make: kind{fit: fitPCA, size: sizePCA}, Settings: []catalog.Setting{
		catalog.Int("components", 0, 1, 1e6, "how many to keep, at most; auto follows variance").ByDefault("auto"),
		catalog.Float("variance", 0.95, 0.01, 1, "share of the variance to keep"),
	}},
	{Name: "lda", Help: "Fisher's discriminant directions", Make: kind{fit: fitLDA, size: sizeLDA}, Settings: []catalog.Setting{
		catalog.Int("components", 0, 1, 1e6, "how many to keep, at most; auto is one less than the classes").ByDefault("auto"),
	}},
	{Name: "nca", Help: "keep the features that neighbourhood component analysis weights most", Make: kind{fit: fitNCA, size: sizeNCA, needsRows: true}, Settings: []catalog.Setting{
		catalog.Float("lambda", 0, 0, 1e6, "penalty on the weights; auto cross-validates it").ByDefault("auto"),
		catalog.Int("top", 0, 1, 1e6, "how many features to keep; auto follows threshold").ByDefault("auto"),
		catalog.Float("threshold", 0.02, 0, 1, "keep weights of at least this share of the largest"),
		catalog.Int("rows", 1000, 10, 1e6, "most training rows to use; time grows with its square"),
	}},
	{
		Name: "forward", Help: "add, one at a time, the feature or channel that best separates the training classes",
		Make: kind{fit: fitForward, size: sizeForward, check: checkForward, chooses: forwardChooses},
		Settings: []catalog.Setting{
			catalog.Int("features", 0, 1, 1e6, "how many features to keep, each on every channel").ByDefault("all"),
			catalog.Int("channels", 0, 1, 1e6, "how many channels to keep, in place of features").ByDefault("all"),
		},
	},
}}

// Catalog describes every reduction.
func Catalog() []catalog.Info { return table.Infos() }

// Spec is a reduction and its settings.
type Spec struct {
	kind
	values catalog.Values
}

// Parse reads a reduction such as "pca:components=10".
func Parse(text string) (Spec, error) {
	k, v, err := table.Parse(text)
	if err == nil && k.check != nil {
		err = k.check(v)
	}
	if err != nil {
		return Spec{}, err
	}
	return Spec{k, v}, nil
}

// String is the canonical spelling.
func (s Spec) String() string { return s.values.String() }

// NeedsRows reports whether Fit reads the rows even of a set that is summed.
func (s Spec) NeedsRows() bool { return s.needsRows }

// Memory estimates the bytes that Fit takes beyond the rows, and returns the most columns that the reduction leaves.
func (s Spec) Memory(rows, cols, classes int) (bytes int64, left int) {
	if s.size == nil {
		return 0, cols
	}
	return s.size(s.values, rows, cols, classes)
}

// Fit learns the reduction. If it needs inner folds and the set has only one, it draws them from rng.
func (s Spec) Fit(ctx context.Context, set *sums.Set, layout Layout, rng *rand.Rand) (*Reducer, error) {
	if s.fit == nil {
		return &Reducer{Inputs: set.Cols()}, nil
	}
	if set.Rows() < 2 || set.Cols() < 1 {
		return nil, usage.Errorf("reduction %s needs at least 2 training windows and has %d: use more data or a shorter window", s.values.Name(), set.Rows())
	}
	return s.fit(ctx, request{s.values, layout}, set, rng)
}
