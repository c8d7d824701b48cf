package datasets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"myobench/datasets/internal/input"
	"myobench/datasets/internal/load"
	"myobench/datasets/internal/source"
	"myobench/internal/file/atomicfile"
	"myobench/internal/file/configfile"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
)

// OptionsFile is the name of the file in which a folder of recordings keeps its reading options, under the flags'
// names.
const OptionsFile = load.SavedName

// configure gives each set at path its settings, and adds to savedIn the files of options that it uses.
func (o Options) configure(path string, keepAll bool, savedIn *[]string) load.Configure {
	return func(folder string, saved []*source.Entry) (load.Settings, error) {
		s, used, err := o.over(saved)
		s.Input.Format.KeepAll, s.Command = keepAll, o.command(path, folder)
		*savedIn = append(*savedIn, used...)
		return s, err
	}
}

// over parses the options, with those that they lack taken from some files, of which the first comes first.
// It returns the names of the files that it used.
func (o Options) over(saved []*source.Entry) (s load.Settings, used []string, err error) {
	var warnings []string
	for _, entry := range saved {
		own, err := readOptions(entry)
		if errors.Is(err, errNotOptions) {
			warnings = append(warnings, err.Error())
			continue
		}
		if err != nil {
			return s, nil, input.InFile(entry.Name, err)
		}
		o, used = o.or(own), append(used, entry.Name)
	}
	s, err = o.parse()
	s.Warnings = warnings
	return s, used, err
}

// or fills the fields that are not set from other.
func (o Options) or(other Options) Options {
	own, weaker := reflect.ValueOf(&o).Elem(), reflect.ValueOf(other)
	for i := range own.NumField() {
		if own.Field(i).IsZero() {
			own.Field(i).Set(weaker.Field(i))
		}
	}
	return o
}

// flags yields the name and the value of each option, whether it is set or not.
func (o Options) flags() iter.Seq2[string, reflect.Value] {
	return func(yield func(string, reflect.Value) bool) {
		for i, field := range reflect.VisibleFields(reflect.TypeOf(o)) {
			name, _, _ := strings.Cut(field.Tag.Get("yaml"), ",")
			if !yield(name, reflect.ValueOf(o).Field(i)) {
				return
			}
		}
	}
}

// errNotOptions marks a file of that name with other keys, such as the config of an experiment. Nothing in it is used.
var errNotOptions = errors.New("a data folder's file may set only the options of myobench inspect that say how to read")

func readOptions(entry *source.Entry) (o Options, err error) {
	content, err := entry.ReadAll()
	if err != nil {
		return o, err
	}
	values, err := configfile.Parse(entry.Name, content)
	if err != nil {
		return o, input.Placed(err)
	}
	known := slices.Sorted(maps.Keys(maps.Collect(o.flags())))
	for _, key := range slices.Sorted(maps.Keys(values)) {
		const longEnoughForASlip = 6
		isSlip := len(key) >= longEnoughForASlip && usage.Nearest(key, known) != ""
		if !slices.Contains(known, key) && !isSlip {
			return o, fmt.Errorf("%s is not used, since it sets %s: %w", entry.Name, key, errNotOptions)
		}
	}
	if err := configfile.Fill(&o, values); err != nil {
		return o, err
	}
	_, err = o.parse()
	return o, err
}

// command returns a function that spells the command which inspects the set in a folder below path, with a pattern.
func (o Options) command(path, folder string) func(pattern string) string {
	// A folder inside a zip cannot be named, and the pattern then applies to the whole.
	if _, err := os.Stat(filepath.Join(path, folder)); err == nil && folder != "" {
		path = filepath.Join(path, folder)
	}
	return func(pattern string) string {
		o := o
		o.Pattern = pattern + o.exclusions()
		words := []string{"myobench", "inspect", path}
		for name, value := range o.flags() {
			switch {
			case value.IsZero():
			case value.Kind() == reflect.Bool:
				words = append(words, "--"+name)
			default:
				words = append(words, "--"+name, fmt.Sprint(value))
			}
		}
		return safetext.Shell(words...)
	}
}

// exclusions returns the pattern as further alternatives, if all that it does is leave files out.
func (o Options) exclusions() string {
	if p, err := load.ParsePattern("", o.Pattern); err == nil && p.OnlyExcludes() {
		return " | " + o.Pattern
	}
	return ""
}

// SaveOptions writes the options by which a set was read from a folder to the OptionsFile there, and returns its path.
// Those that the file already has stay, unless options sets them. An inferred pattern is saved too.
func SaveOptions(ctx context.Context, folder string, set *Dataset, options Options) (string, error) {
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return "", usage.Errorf("%s is not a folder, so it cannot hold a %s: unpack it, or give the folder that it is in",
			folder, OptionsFile)
	}
	path := filepath.Join(folder, OptionsFile)
	if tree, err := source.Open(ctx, path); err == nil {
		defer tree.Close()
		earlier, err := readOptions(tree.Entries[0])
		if err != nil {
			return "", usage.Errorf("%s would be replaced (%w): rename it", path, err)
		}
		options = options.or(earlier)
	}
	if set.Pattern != options.Pattern && (options.Pattern == "" || options.exclusions() != "") {
		options.Pattern = set.Pattern + options.exclusions()
	}
	return path, atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, "# How myobench reads this folder. The keys are flags of myobench inspect.")
		return yaml.NewEncoder(w).Encode(options)
	})
}
