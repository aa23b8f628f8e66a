package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/eventfile"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/progress"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

func eventsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "events FILE",
		Short: "Ask whether the intervals between events are exponential, gamma or type I",
		Long: `Ask whether the intervals between events are exponential, gamma or those of type I
intermittency. The answer is "undecided" where the data cannot tell, or none fits.

The events are a list of times, a recording's annotations, or bursts that are found
in its signals. A single column that never falls is a list of times. The summary says
which was taken. No interval spans a gap or bad time. See docs/events.md.`,
		Example: "  neurolab events spikes.txt\n  neurolab events night.edf --annotation seizure\n  neurolab events night.edf --bursts --channels C3,C4 --json",
		Args:    oneFile,
	}
	var ask eventfile.Request
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&ask.Channels, "channels", nil, "the `names` or numbers of the signals to find bursts in, or of one train of times (default: every signal, or the longest train)")
	flags.StringArrayVar(&ask.Annotations, "annotation", nil, "take the annotations that have this `text`; may be repeated")
	flags.BoolVar(&ask.Bursts, "bursts", false, "find bursts in the signals, even if the file has annotations")
	flags.Float64Var(&ask.Detector.Ratio, "ratio", 0, "the least amplitude of a burst, in its own band, over the background's (default 2)")
	flags.Float64Var(&ask.Detector.Merge, "merge", 0, "join bursts that are less than this `time` apart (default: an eighth of a typical burst)")
	flags.Float64Var(&ask.Detector.Shortest, "shortest", 0, "drop bursts that last for less than this `time`")
	flags.Float64Var(&ask.Start, "start", 0, "where to start, in the events' unit of time")
	flags.Float64Var(&ask.Duration, "duration", 0, "how much to take (default: to the end)")
	addKeepBadFlag(flags, &ask.KeepBad)
	asJSON := flags.Bool("json", false, "print JSON")
	addRecordingFlags(flags, &ask.Options)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		meter := progress.New(cmd.ErrOrStderr(), "events")
		result, err := eventfile.Analyse(sweep.WithProgress(cmd.Context(), meter.Report), args[0], ask)
		meter.Clear()
		printNotes(cmd.ErrOrStderr(), result.Notes...)
		for _, warning := range result.Warnings {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
		}
		if err != nil {
			return err
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), result)
		}
		return result.Print(cmd.OutOrStdout())
	}
	return cmd
}
