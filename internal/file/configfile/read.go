// Package configfile reads a config, from a file or from those built in, as keys and values.
package configfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"myobench/internal/usage"
)

// Library holds the built-in configs.
type Library struct {
	Text  func(name string) (text string, found bool)
	Names func() []string
}

// Read returns each key's value as text, or as []string if it is a list. Numbers stay
// text, because YAML would turn subject 010 into 8.
func (l Library) Read(config string) (map[string]any, error) {
	if config == "" {
		return map[string]any{}, nil
	}
	content, err := l.content(config)
	if err != nil {
		return nil, err
	}
	return Parse(config, content)
}

// Parse is Read for the content of the named file.
func Parse(config string, content []byte) (map[string]any, error) {
	content = bytes.TrimPrefix(content, []byte("\uFEFF"))
	values := map[string]any{}
	var nodes map[string]yaml.Node
	if err := yaml.Unmarshal(content, &nodes); err != nil {
		if !slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(config))) {
			return nil, usage.Errorf("%s is not a YAML config: if it holds recordings, type --data %s", config, config)
		}
		if bad := bytes.IndexRune(content, utf8.RuneError); bad > 0 {
			return nil, usage.Errorf("%s:%d is not UTF-8: save the file as UTF-8", config, 1+bytes.Count(content[:bad], []byte("\n")))
		}
		return nil, usage.Errorf("%s is not a config of key: value lines (see myobench list configs): %w", config, err)
	}
	if hasSecondDocument(content) {
		return nil, usage.Errorf("%s has settings after a --- line, which would not be read: remove the line, or make two files", config)
	}
	if node, found := nodes["config"]; found && filepath.Base(config) == Manifest {
		clear(nodes)
		if err := node.Decode(&nodes); err != nil {
			return nil, usage.Errorf("%s is damaged: %w", config, err)
		}
	}
	for key, node := range nodes {
		var list []string
		var text string
		switch {
		case node.Tag == "!!null":
		case node.Decode(&text) == nil:
			values[key] = text
		case node.Decode(&list) == nil:
			values[key] = list
		default:
			return nil, usage.Errorf("%s:%d: %s must be a value or a list; write settings as svm:c=10, with no space after a colon", config, node.Line, key)
		}
	}
	return values, nil
}

func hasSecondDocument(content []byte) bool {
	var first, second any
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	return decoder.Decode(&first) == nil && decoder.Decode(&second) == nil && second != nil
}

// Manifest is the file of a run folder that serves as a config too.
const Manifest = "manifest.json"

const builtInPrefix = "built-in "

// BuiltIn names a built-in config so that no file of that name can take its place.
func BuiltIn(name string) string { return builtInPrefix + name }

func (l Library) content(config string) ([]byte, error) {
	content, err := os.ReadFile(config)
	if err == nil {
		return content, nil
	}
	if text, found := l.Text(strings.TrimPrefix(config, builtInPrefix)); found {
		return []byte(text), nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, usage.Errorf("no file %s, and %w", config, usage.Unknown("built-in config", config, l.Names()))
	}
	return nil, usage.Errorf("config %w; recordings go after --data", err)
}

// IsConfig reports whether content is a YAML mapping, most of whose keys are among known.
func IsConfig(content []byte, known []string) bool {
	var nodes map[string]yaml.Node
	if yaml.Unmarshal(bytes.TrimPrefix(content, []byte("\uFEFF")), &nodes) != nil {
		return false
	}
	matches := 0
	for key := range nodes {
		if slices.Contains(known, key) {
			matches++
		}
	}
	return 2*matches > len(nodes)
}
