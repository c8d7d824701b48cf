// Package settings fills flags from configs and from MYOBENCH_* variables.
package settings

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"myobench/configs"
	"myobench/internal/file/configfile"
	"myobench/internal/text/phrase"
	"myobench/internal/usage"
)

// TypedOnly is the annotation of a flag that neither a config nor a variable may set.
const TypedOnly = "typed only"

// Read returns the keys and values of a config: a YAML file, a built-in name, or "" for none.
func Read(config string) (map[string]any, error) {
	return configfile.Library{Text: configs.Text, Names: configs.Names}.Read(config)
}

// Apply fills each flag that was not typed from its MYOBENCH_* variable, or
// else from the config: a YAML file, a built-in name, or "" for none. Config keys are flag names.
func Apply(flags *pflag.FlagSet, config string) error {
	values, err := Read(config)
	if err != nil {
		return err
	}
	known := Names(flags)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if flag := flags.Lookup(key); flag != nil && flag.Annotations[TypedOnly] != nil {
			return usage.Errorf("%s: a config may not set %s: if you trust it, remove it there and type --%s", config, key, key)
		}
		if !slices.Contains(known, key) {
			return usage.Errorf("%s: %w", config, usage.Unknown("key", key, known))
		}
	}
	settings := viper.New()
	settings.SetEnvPrefix("myobench")
	settings.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	settings.AutomaticEnv()
	if err := settings.MergeConfigMap(values); err != nil {
		return usage.Errorf("%s: %w", config, err)
	}
	for _, name := range known {
		flag := flags.Lookup(name)
		switch {
		case flag.Changed && flag.Value.Type() == "string": // A shell leaves --data=~/d as it is.
			err = Set(flag, flag.Value.String())
		case !flag.Changed && settings.IsSet(name):
			err = Set(flag, settings.Get(name))
		}
		if err != nil {
			return usage.Errorf("%s: %w", source(config, name), err)
		}
	}
	return nil
}

// Names lists the flags that a config or a variable can set.
func Names(flags *pflag.FlagSet) (names []string) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Name != "help" && flag.Annotations[TypedOnly] == nil {
			names = append(names, flag.Name)
		}
	})
	return names
}

// Variable names the environment variable of a flag.
func Variable(flag string) string {
	return "MYOBENCH_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

func source(config, name string) string {
	if variable := Variable(name); os.Getenv(variable) != "" {
		return variable
	}
	return config + ": " + name
}

// Repeated warns of each flag that a command line gives different values, of which all but the last are lost.
func Repeated(flags *pflag.FlagSet, args []string) (warnings []string) {
	typed := map[string][]string{}
	again := pflag.NewFlagSet("", pflag.ContinueOnError)
	again.AddFlagSet(flags)
	_ = again.ParseAll(args, func(flag *pflag.Flag, value string) error { // They have been parsed once already.
		if _, adds := flag.Value.(pflag.SliceValue); !adds && !slices.Contains(typed[flag.Name], value) {
			typed[flag.Name] = append(typed[flag.Name], value)
		}
		return nil
	})
	for _, name := range slices.Sorted(maps.Keys(typed)) {
		if len(typed[name]) > 1 {
			warnings = append(warnings, fmt.Sprintf("--%s is given more than once (%s), and only the last counts",
				name, phrase.Some(typed[name])))
		}
	}
	return warnings
}
