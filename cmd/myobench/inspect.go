package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"myobench/datasets"
	"myobench/experiments"
	"myobench/internal/text/phrase"
	"myobench/internal/text/safetext"
	"myobench/internal/usage"
	"myobench/reports"
)

type inspectOptions struct {
	load            datasets.Options
	json, save      bool
	plot, recording string
}

func newInspectCommand() *cobra.Command {
	var options inspectOptions
	cmd := &cobra.Command{
		Use:   "inspect PATH",
		Short: "Show what is in recordings, and what is wrong with them",
		Long: `Inspect counts the subjects, sessions, classes and trials in a file, a folder, a zip or a
fetched set, and lists their factors. It says how it read the files' names. It warns of dead
or clipped channels, repeated rows, the 50 Hz envelope, gaps, imbalance and duplicates.`,
		Example: "  myobench inspect recordings/\n  myobench inspect synthetic --plot signal.png --recording 02/1",
		Args:    argCount(1, 1),
		RunE:    func(cmd *cobra.Command, args []string) error { return options.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&options.json, "json", false, "print one JSON object")
	outputVar(flags, reports.PlotFile, &options.plot, "plot", "draw one recording's channels, with labels shaded, to this .png or .svg `file`")
	flags.BoolVar(&options.save, "save", false,
		"keep the reading options and the pattern in the folder's "+datasets.OptionsFile+", for every command")
	flags.StringVar(&options.recording, "recording", "", "the recording to draw: SUBJECT/SESSION, its file's name, or its number from 1 (default: the first)")
	addLoadFlags(flags, &options.load)
	return cmd
}

func (o *inspectOptions) run(cmd *cobra.Command, path string) error {
	if err := applySettings(cmd, ""); err != nil {
		return err
	}
	if o.recording != "" && o.plot == "" {
		return usage.Errorf("--recording chooses what to draw: add --plot signal.png")
	}
	set, err := datasets.Load(cmd.Context(), path, o.load)
	if err != nil {
		return err
	}
	summary, err := datasets.Inspect(cmd.Context(), set)
	if err != nil {
		return err
	}
	if o.plot != "" {
		if err := o.draw(cmd, set); err != nil {
			return err
		}
	}
	if o.json {
		err = printJSON(cmd, struct {
			Schema int `json:"schema"`
			*datasets.Summary
		}{1, summary})
	} else {
		err = printSummary(cmd.OutOrStdout(), summary)
	}
	noteInferred(cmd, set)
	warn(cmd, summary.Warnings...)
	if err != nil || !o.save {
		return err
	}
	saved, err := datasets.SaveOptions(cmd.Context(), path, set, o.load)
	if err == nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "saved the reading options to", safetext.Terminal(saved))
	}
	return err
}

func (o *inspectOptions) draw(cmd *cobra.Command, set *datasets.Dataset) error {
	chosen := slices.IndexFunc(set.Recordings, func(r datasets.Recording) bool {
		return o.recording == "" || o.recording == r.Source || o.recording == r.Subject+"/"+r.Session
	})
	if number, err := strconv.Atoi(o.recording); chosen < 0 && err == nil && number <= len(set.Recordings) {
		chosen = number - 1
	}
	if first := set.Recordings[0]; chosen < 0 {
		return usage.Errorf("no recording %q: give SUBJECT/SESSION such as %q, a file such as %q, or a number from 1 to %d",
			o.recording, first.Subject+"/"+first.Session, first.Source, len(set.Recordings))
	}
	if err := reports.PlotRecording(o.plot, set, chosen); err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "drew %s to %s\n", safetext.Terminal(set.Recordings[chosen].Source), o.plot)
	return nil
}

func printSummary(w io.Writer, s *datasets.Summary) error {
	duration := func(samples int) string {
		return time.Duration(float64(samples) / s.Rate * float64(time.Second)).Round(10 * time.Millisecond).String()
	}
	layout, rate := s.Layout, fmt.Sprintf("%g Hz", s.Rate)
	if s.Synthetic {
		layout += " (generated signal: synthetic, not measured)"
	}
	if s.MeasuredRate > 0 {
		rate += fmt.Sprintf(" (rows measured at %g a second)", s.MeasuredRate)
	} else if !s.Synthetic {
		rate += " (not measured: no timestamps)"
	}
	for _, line := range [][2]any{
		{"data", safetext.Terminal(s.Name)}, {"layout", layout}, {"subjects", s.Subjects}, {"sessions", s.Sessions},
		{"recordings", s.Recordings}, {"channels", s.Channels}, {"rate", rate},
		{"samples", fmt.Sprintf("%d (%s), of which %d unmarked", s.Samples, duration(s.Samples), s.Unmarked)},
		{"trials", s.Trials}, {"gaps", s.Gaps},
	} {
		fmt.Fprintf(w, "%-11s %v\n", line[0], line[1])
	}
	for _, name := range slices.Sorted(maps.Keys(s.Factors)) {
		const shown = 12
		fmt.Fprintf(w, "%-11s %s\n", "factor", safetext.Terminal(name+": "+phrase.List(s.Factors[name], shown)))
	}
	if len(s.Classes) == 0 {
		return nil
	}
	classes := experiments.Table{Header: []string{"class", "trials", "samples", "subjects", "shortest", "longest"}}
	for _, class := range s.Classes {
		row := []experiments.Entry{{Text: class.Name}}
		if class.Meaning != "" {
			row[0].Text += " (" + class.Meaning + ")"
		}
		for _, figure := range []any{class.Trials, class.Samples, class.Subjects, duration(class.Shortest), duration(class.Longest)} {
			row = append(row, experiments.Entry{Text: fmt.Sprint(figure), Number: true})
		}
		classes.Rows = append(classes.Rows, row)
	}
	fmt.Fprintln(w)
	return reports.PrintTable(w, classes)
}
