package experiments

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"myobench/configs"
	"myobench/internal/file/configfile"
	"myobench/internal/usage"
)

// IsUsageError reports whether an error from any of myobench's packages is a mistake in what it was given,
// such as an unknown name or an unreadable recording, and not a failure. The command exits 2 for these.
func IsUsageError(err error) bool { return usage.Is(err) }

// commandKeys may stand in a config, but say only how the command carries the experiment out.
var commandKeys = strings.Fields("dry-run jobs json junit markdown mem min-accuracy no-report out partition plugin-timeout predictions reuse shard slurm time wait")

// ReadConfig reads a YAML file, a run's manifest.json or the name of a built-in config, as the command does.
// It reads no MYOBENCH_* variable, and passes over the keys that are no part of a Config, such as out and jobs.
func ReadConfig(source string) (Config, error) {
	var config Config
	values, err := configfile.Library{Text: configs.Text, Names: configs.Names}.Read(source)
	if err != nil {
		return config, err
	}
	maps.DeleteFunc(values, func(key string, _ any) bool { return slices.Contains(commandKeys, key) })
	if err := config.Set(values); err != nil {
		return Config{}, fmt.Errorf("%s: %w", source, err)
	}
	return config, nil
}
