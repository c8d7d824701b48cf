package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"myobench/cmd/myobench/internal/outputs"
	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
)

type convertOptions struct {
	load      datasets.Options
	to, where string
	force     bool
}

func newConvertCommand() *cobra.Command {
	var options convertOptions
	cmd := &cobra.Command{
		Use:   "convert SRC DST",
		Short: "Write recordings as myobench's own CSV or Parquet",
		Long: `Convert reads a file, a folder, a zip or a fetched set, and writes it in the recording format,
with its other columns and the variables on its clock. A warning names those that it leaves out.
If DST ends in .csv or .parquet, everything goes into that file.
Otherwise DST is a folder, with one file for each file of SRC.`,
		Example: "  myobench convert session.csv session.parquet\n  myobench convert synthetic recordings/\n  myobench convert recordings/ packed/ --to parquet",
		Args:    argCount(2, 2),
		RunE:    func(cmd *cobra.Command, args []string) error { return options.run(cmd, args[0], args[1]) },
	}
	cmd.Flags().StringVar(&options.to, "to", "", "format of the files in a folder: csv or parquet (default csv)")
	cmd.Flags().BoolVar(&options.force, "force", false, "replace files that exist at DST")
	cmd.Flags().StringVar(&options.where, "where", "", "convert only the trials with these levels of a factor, such as day=2")
	addLoadFlags(cmd.Flags(), &options.load)
	return cmd
}

func (o *convertOptions) run(cmd *cobra.Command, src, dst string) error {
	if err := applySettings(cmd, ""); err != nil {
		return err
	}
	oneFile, err := o.checkDestination(dst)
	if err != nil {
		return err
	}
	if err := outputs.KeepInput(outputs.Output{Flag: "DST", Path: dst}, src); err != nil {
		return err
	}
	file := dst
	if !oneFile {
		file = filepath.Join(dst, "recording.csv")
	}
	if err := outputs.CheckWritable(outputs.Output{Flag: "DST", Path: dst}, file); err != nil {
		return err
	}
	converter := datasets.Converter{Options: o.load}
	if converter.Keep, err = experiments.Keep(o.where); err != nil {
		return err
	}
	var done *datasets.Conversion
	if oneFile {
		done, err = converter.ToFile(cmd.Context(), src, dst)
	} else {
		done, err = converter.ToFolder(cmd.Context(), src, dst, cmp.Or(o.to, "csv"))
	}
	if err != nil {
		return err
	}
	warnOfLoading(cmd, done.Source)
	if len(done.Paths) == 1 {
		fmt.Fprintf(cmd.OutOrStdout(), "wrote %s\n", safetext.Terminal(done.Paths[0]))
	} else {
		fmt.Fprintf(cmd.OutOrStdout(), "wrote %d files in %s\n", len(done.Paths), dst)
	}
	return nil
}

// checkDestination tells a file from a folder, and guards what is there already.
func (o *convertOptions) checkDestination(dst string) (oneFile bool, err error) {
	info, statErr := os.Stat(dst)
	isFolder := statErr == nil && info.IsDir()
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(dst), "."))
	oneFile = !isFolder && (format == "csv" || format == "parquet")
	contents, _ := os.ReadDir(dst) // What is not a folder has none.
	switch {
	case dst == "":
		return false, usage.Errorf("DST is empty: give a .csv or .parquet file, or a folder")
	case !oneFile && !isFolder && (statErr == nil || strings.ContainsAny(format, "abcdefghijklmnopqrstuvwxyz")):
		return false, usage.Errorf("cannot write %s: end a file's name in .csv or .parquet, and a folder's in /", dst)
	case oneFile && o.to != "" && !strings.EqualFold(o.to, format):
		return false, usage.Errorf("--to %s contradicts the name %s: leave out --to", o.to, dst)
	case !o.force && (len(contents) > 0 || oneFile && statErr == nil && info.Size() > 0):
		return false, usage.Errorf("%s already exists: choose another name, or give --force to replace it", dst)
	}
	return oneFile, nil
}
