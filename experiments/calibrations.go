package experiments

import (
	"encoding/json"
	"maps"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"myobench/internal/file/configfile"
	"myobench/internal/usage"
)

// Flags and files have one key, calibrate, for two fields: Calibrate takes a number, and Calibrations alternatives.
const calibrateKey, calibrationsKey = "calibrate", "calibrations"

// settleCalibrations moves a single number to Calibrate, so that it gives the very cells that Calibrate does.
func (m *Method) settleCalibrations() {
	if m.Calibrations == "" {
		return
	}
	repetitions, err := strconv.Atoi(strings.TrimSpace(m.Calibrations))
	m.Calibrate = repetitions
	if err == nil {
		m.Calibrations = ""
	}
}

// Set gives the config the values of some keys of a config file. A value is a string, or a []string of alternatives.
func (c *Config) Set(values map[string]any) error {
	values = maps.Clone(values)
	if value, given := values[calibrateKey]; given {
		delete(values, calibrateKey)
		values[calibrationsKey] = value
	}
	err := configfile.Fill(c, values)
	c.settleCalibrations()
	return err
}

// storedConfig is a Config in a manifest, where calibrate is a number or text.
type storedConfig struct {
	Config
	Calibrate any `json:"calibrate,omitempty"`
}

func encodeConfig(c Config) ([]byte, error) {
	if c.Calibrations == "" {
		return json.Marshal(c)
	}
	stored := storedConfig{c, c.Calibrations}
	stored.Calibrations = ""
	return json.Marshal(stored)
}

func decodeConfig(content []byte) (Config, error) {
	var stored storedConfig
	if err := json.Unmarshal(content, &stored); err != nil {
		return Config{}, usage.Errorf("the config in a manifest.json is damaged: %w", err)
	}
	switch value := stored.Calibrate.(type) {
	case float64:
		stored.Config.Calibrate = int(value)
	case string:
		stored.Calibrations = value
	}
	return stored.Config, nil
}

// configDocument returns the content of a run's config.yaml.
func configDocument(c Config) (*yaml.Node, error) {
	document := &yaml.Node{}
	err := document.Encode(c)
	for i := 0; i < len(document.Content); i += 2 {
		if document.Content[i].Value == calibrationsKey {
			document.Content[i].Value = calibrateKey
		}
	}
	return document, err
}
