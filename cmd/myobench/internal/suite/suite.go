// Package suite reads and runs a benchmark: several configs on several data sets, each set under its own split.
package suite

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"myobench/cmd/myobench/internal/settings"
	"myobench/configs"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// builtIn is the config that holds the suite of public sets.
const builtIn = "benchmark"

// Suite is a benchmark as its YAML file gives it.
type Suite struct {
	// Name is the file, or that of the built-in suite.
	Name string `yaml:"-"`
	// Configs are built-in names or files, for the sets that list none of their own.
	Configs list  `yaml:"configs"`
	Sets    []Set `yaml:"sets"`
}

// Set is one row of a benchmark: a data set and how it is split.
type Set struct {
	Name string `yaml:"name"`
	// Data lists the names that the recordings may go by. It defaults to Name.
	Data list `yaml:"data"`
	// With names further sets that are read together with it, as if all lay in one folder.
	With    list   `yaml:"with"`
	Note    string `yaml:"note"`
	Configs list   `yaml:"configs"`
	// MinAccuracy is what each config must reach.
	MinAccuracy thresholds `yaml:"min-accuracy"`
	Published   *Published `yaml:"published"`
	// Flags holds every other key: flags of an experiment, which beat those of the configs.
	Flags map[string]list `yaml:",inline"`

	// model, unless empty, replaces that of every config.
	model string
}

// Published is someone else's figure for the same task.
type Published struct {
	Accuracy share  `yaml:"accuracy" json:"accuracy"`
	Source   string `yaml:"source" json:"source"`
}

// list is a YAML list, or a single value.
type list []string

func (l *list) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.ScalarNode {
		*l = list{node.Value}
		return nil
	}
	return node.Decode((*[]string)(l))
}

// share is a fraction, written as 0.9 or 90%.
type share float64

func (s *share) UnmarshalYAML(node *yaml.Node) error {
	if err := (settings.Share{Value: (*float64)(s)}).Set(node.Value); err != nil {
		return fmt.Errorf("line %d: %w", node.Line, err)
	}
	return nil
}

// thresholds maps the labels of configs to shares. A single share in the file is kept under "", and holds for all.
type thresholds map[string]share

func (t *thresholds) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind == yaml.MappingNode {
		return node.Decode((*map[string]share)(t))
	}
	var all share
	err := node.Decode(&all)
	*t = thresholds{"": all}
	return err
}

func (t thresholds) of(label string) float64 { return float64(cmp.Or(t[label], t[""])) }

// Read reads a suite from a YAML file, or the built-in one if path is empty.
// Each set that it returns lists its own data and configs.
func Read(path string) (*Suite, error) {
	text, _ := configs.Text(builtIn)
	s, content := &Suite{Name: cmp.Or(path, builtIn)}, []byte(text)
	if own, err := os.ReadFile(path); err == nil {
		content = own
	} else if !errors.Is(err, fs.ErrNotExist) || s.Name != builtIn {
		return nil, usage.Errorf("suite: %w: name a YAML file, or none for the built-in suite; recordings go after --data-dir", err)
	}
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	decoder.KnownFields(true)
	if err := decoder.Decode(s); err != nil || len(s.Sets) == 0 {
		return nil, usage.Errorf("%s is not a suite of configs and sets (myobench config %s shows one): %w", s.Name, builtIn, cmp.Or(err, errors.New("it lists no set")))
	}
	if decoder.Decode(new(any)) != io.EOF { //nolint:errorlint // The decoder returns it bare.
		return nil, usage.Errorf("%s goes on after a --- line, which would not be read: remove the line, or make two files", s.Name)
	}
	for i := range s.Sets {
		if err := s.complete(&s.Sets[i]); err != nil {
			return nil, usage.Errorf("%s: set %d: %w", s.Name, i+1, err)
		}
	}
	if err := checkNames(seq.Map(s.Sets, func(set Set) string { return set.Name })); err != nil {
		return nil, usage.Errorf("%s: %w", s.Name, err)
	}
	return s, nil
}

// complete fills in a set's defaults, and finds its config files beside the suite.
func (s *Suite) complete(set *Set) error {
	if set.Data == nil {
		set.Data = list{set.Name}
	}
	if set.Configs == nil {
		set.Configs = s.Configs
	}
	set.Configs = seq.Map(set.Configs, func(config string) string {
		if beside := filepath.Join(filepath.Dir(s.Name), config); !filepath.IsAbs(config) && !slices.Contains(configs.Names(), config) {
			return beside
		}
		return config
	})
	labels := seq.Map(set.Configs, label)
	for _, name := range slices.Sorted(maps.Keys(set.MinAccuracy)) {
		if name != "" && !slices.Contains(labels, name) {
			return fmt.Errorf("min-accuracy: %w", usage.Unknown("config", name, labels))
		}
	}
	switch {
	case len(labels) == 0:
		return errors.New("it has no config: add a line such as configs: [recommended]")
	case set.Published != nil && (set.Published.Source == "" || set.Published.Accuracy == 0):
		return errors.New("a published figure needs both its accuracy and its source")
	}
	return checkNames(labels)
}

// Override keeps only the named sets, gives them configs in place of their own, and gives every config one model.
// An empty argument changes nothing.
func (s *Suite) Override(sets, configs []string, model string) error {
	names := seq.Map(s.Sets, func(set Set) string { return set.Name })
	for _, name := range sets {
		if !slices.Contains(names, name) {
			return usage.Errorf("--sets: %w", usage.Unknown("set", name, names))
		}
	}
	s.Sets = seq.Filter(s.Sets, func(set Set) bool { return len(sets) == 0 || slices.Contains(sets, set.Name) })
	for i := range s.Sets {
		set := &s.Sets[i]
		if len(configs) > 0 && !slices.Equal(set.Configs, configs) {
			set.Configs, set.Published = configs, nil // Another config may use more or less of the tested signal.
		}
		set.model = model
	}
	if err := checkNames(seq.Map(configs, label)); err != nil {
		return usage.Errorf("--configs: %w", err)
	}
	return nil
}

// label names a config in the table: a built-in name, or a file's name without its ending.
func label(config string) string {
	return strings.TrimSuffix(filepath.Base(config), filepath.Ext(config))
}

var folderName = regexp.MustCompile(`^[\pL\pN][\pL\pN_.+-]*$`)

// checkNames refuses names that cannot each be a folder of their own on every system.
func checkNames(names []string) error {
	for _, same := range seq.GroupBy(names, strings.ToLower) {
		switch {
		case !folderName.MatchString(same[0]):
			return fmt.Errorf("%q cannot name a folder: use letters, digits and dashes", same[0])
		case len(same) > 1:
			return fmt.Errorf("%s is named twice: rename one", same[0])
		}
	}
	return nil
}

// IsSuite reports whether content is a suite.
func IsSuite(content []byte) bool {
	var s Suite
	return yaml.Unmarshal(content, &s) == nil && len(s.Sets) > 0
}
