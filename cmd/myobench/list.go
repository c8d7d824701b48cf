package main

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"myobench/configs"
	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/catalog"
	"myobench/internal/usage"
	"myobench/pipeline"
)

// catalogs lists everything that has a name on the command line.
func catalogs() []pipeline.Catalog {
	var builtIn []catalog.Info
	for _, name := range configs.Names() {
		text, _ := configs.Text(name)
		firstLine, _, _ := strings.Cut(text, "\n")
		builtIn = append(builtIn, catalog.Info{Name: name, Help: strings.Trim(firstLine, "# \r")})
	}
	sets := []catalog.Info{{Name: "synthetic", Help: "generated noise, built in"}}
	for _, set := range datasets.PublicSets() {
		sets = append(sets, catalog.Info{Name: set.Name, Help: set.Title + "; myobench fetch downloads it"})
	}
	return append(pipeline.Catalogs(),
		pipeline.Catalog{Kind: "protocols", Blocks: experiments.Protocols()},
		pipeline.Catalog{Kind: "disturbances", Blocks: experiments.Disturbances()},
		pipeline.Catalog{Kind: "datasets", Blocks: sets},
		pipeline.Catalog{Kind: "papers", Blocks: experiments.Papers()},
		pipeline.Catalog{Kind: "configs", Blocks: builtIn})
}

func newListCommand() *cobra.Command {
	var asJSON bool
	all := catalogs()
	var kinds []string
	for _, c := range all {
		kinds = append(kinds, c.Kind)
	}
	cmd := &cobra.Command{
		Use:       "list [KIND]",
		Short:     "List the models, features, protocols, configs and other named things",
		Long:      "List the named things. With a KIND, show their settings and defaults too.\n\nKIND is one of " + strings.Join(kinds, ", ") + ".",
		Example:   "  myobench list\n  myobench list models",
		Args:      argCount(0, 1),
		ValidArgs: kinds,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				at := slices.Index(kinds, args[0])
				if at < 0 {
					return usage.Unknown("kind", args[0], kinds)
				}
				all = all[at : at+1]
			}
			if !asJSON {
				return printCatalogs(cmd, all, len(args) == 1)
			}
			object := map[string]any{"schema": 1}
			for _, c := range all {
				object[c.Kind] = c.Blocks
			}
			return printJSON(cmd, object)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the lists as one JSON object")
	return cmd
}

func printCatalogs(cmd *cobra.Command, all []pipeline.Catalog, withSettings bool) error {
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, c := range all {
		fmt.Fprintln(w, c.Kind)
		for _, block := range c.Blocks {
			fmt.Fprintf(w, "  %s\t%s\n", block.Name, block.Help)
			for _, s := range block.Settings {
				if help := s.Help; withSettings {
					if len(s.Words) > 1 {
						help += " (" + strings.Join(s.Words, ", ") + ")"
					}
					fmt.Fprintf(w, "    :%s=%s\t  %s\n", s.Name, s.Default, help)
				}
			}
		}
		fmt.Fprintln(w)
	}
	if !withSettings {
		fmt.Fprintln(w, "myobench list KIND shows the settings.")
	}
	return w.Flush()
}
