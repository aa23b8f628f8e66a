package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/progress"
	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
	"github.com/neurolab-go/neurolab/neuro/analysis/survey"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// rqaResult is the measures, and the settings that gave them.
type rqaResult struct {
	recurrence.Measures
	Channels []string          `json:"channels"`
	Dim      int               `json:"dim"`
	Delay    int               `json:"delay"`
	Metric   recurrence.Metric `json:"metric"`
	Target   float64           `json:"recurrence_rate,omitempty"`
	LMin     int               `json:"lmin"`
	VMin     int               `json:"vmin"`
	Theiler  int               `json:"theiler"`
	Start    float64           `json:"start"`
	Duration float64           `json:"duration"`
}

const (
	defaultRecurrenceRate = 0.05
	// shortestStretch is the fewest samples that may stand for a recording with gaps, unasked.
	shortestStretch = 100
)

func rqaCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rqa FILE",
		Short: "Quantify the recurrences of a recording",
		Long: `Quantify the recurrences of a recording, in any format that neurolab info reads.

The chosen channels together are the state, and --dim adds delayed copies of them.
They are brought to one unit, and bad time and held values are left out. Nothing is
filtered or normalised. The conventions are pyunicorn's: see docs/recurrence.md.`,
		Example: "  neurolab rqa sleep.edf --channels \"EEG Fpz-Cz\" --duration 30 --dim 3 --delay 8 --recurrence-rate 0.05",
		Args:    oneFile,
	}
	var result rqaResult
	var window datasets.Selection
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&window.Channels, "channels", nil, "the channels' `names`, or their numbers from 0 (default: every signal)")
	flags.IntVar(&result.Dim, "dim", 1, "the embedding dimension")
	flags.IntVar(&result.Delay, "delay", 1, "the embedding delay, in samples")
	flags.TextVar(&result.Metric, "metric", recurrence.Euclidean, "the `distance`: euclidean, manhattan or supremum")
	flags.Float64Var(&result.Threshold, "threshold", 0, "states recur when they are closer than this")
	flags.Float64Var(&result.Target, "recurrence-rate", defaultRecurrenceRate, "find the threshold that gives this recurrence rate")
	flags.IntVar(&result.LMin, "lmin", 2, "the shortest diagonal line")
	flags.IntVar(&result.VMin, "vmin", 2, "the shortest vertical line")
	flags.IntVar(&result.Theiler, "theiler", 0, "leave out pairs fewer than this many samples apart")
	flags.Float64Var(&window.Start, "start", 0, "where to start, in seconds, or in samples if there is no rate (default: the first long stretch)")
	flags.Float64Var(&window.Duration, "duration", 0, "how much to read (default: to the end)")
	flags.BoolVar(&window.JoinGaps, "join-gaps", false, "join the samples on either side of a gap")
	addKeepBadFlag(flags, &window.KeepBad)
	asJSON := flags.Bool("json", false, "print JSON")
	var options datasets.Options
	addRecordingFlags(cmd.Flags(), &options)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		scale := param.Positive("--recurrence-rate", result.Target)
		if flags.Changed("threshold") {
			if flags.Changed("recurrence-rate") {
				return errors.New("both --threshold and --recurrence-rate are set; choose one")
			}
			result.Target, scale = 0, param.Positive("--threshold", result.Threshold)
		}
		if err := cmp.Or(scale, param.AtLeast("--lmin", result.LMin, 1), param.AtLeast("--vmin", result.VMin, 1)); err != nil {
			return err
		}
		rec, err := datasets.OpenWith(args[0], options)
		if err != nil {
			return err
		}
		printNotes(cmd.ErrOrStderr(), rec.Notes...)
		window.Exact = flags.Changed("start")
		if err := result.compute(cmd, rec, window); err != nil {
			return err
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), result)
		}
		return result.print(cmd.OutOrStdout())
	}
	return cmd
}

func (r *rqaResult) compute(cmd *cobra.Command, rec *datasets.Recording, window datasets.Selection) error {
	note := func(format string, args ...any) { printNotes(cmd.ErrOrStderr(), fmt.Sprintf(format, args...)) }
	taken, err := rec.Select(window)
	if err == nil && len(rec.Gaps) > 0 && window.Duration == 0 && taken.X.Len() < shortestStretch {
		window.Exact = true // and so the gap is named
		taken, err = rec.Select(window)
	}
	if err != nil {
		return err
	}
	x := taken.X
	if !changes(x) {
		taken.Warnings = append(taken.Warnings, "nothing changes in this window, so the measures say nothing of a signal")
	}
	// A few thousand samples show the spectrum well enough.
	if scales, _ := survey.Measure(x.Slice(0, 1<<12)); scales.Oversampled() {
		taken.Warnings = append(taken.Warnings, fmt.Sprintf("the signal is oversampled: even its fastest cycle has %.0f samples, so successive states are alike whatever the dynamics, "+
			"and DET and LAM are near 1 for order, chaos and noise alike; keep one sample in %.0f, or raise --lmin, --vmin and --theiler as much", scales.Fastest, scales.Fastest/4))
	}
	printNotes(cmd.ErrOrStderr(), taken.Notes...)
	for _, warning := range taken.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	if left := len(rec.Channels) - len(rec.Signals()); len(window.Channels) == 0 && left > 0 {
		note("%d of the %d channels were left out, as markers, dead, bad, or of another rate; --channels chooses", left, len(rec.Channels))
	}
	if window.JoinGaps && len(rec.Gaps) > 0 {
		note("any gaps in the window were joined, so lines and delays run across them")
	}
	states, err := embedding.Delay(x, r.Dim, r.Delay)
	if err != nil {
		return err
	}
	if n := float64(states.Len()); n*n*float64(states.Width()) > 2e11 {
		note("%d states of %d coordinates will take a while, as time grows with the square of the length; --duration shortens it", states.Len(), states.Width())
	}
	r.Channels, r.Start, r.Duration = x.Names, x.Start, float64(x.Len())*x.Interval()
	meter := progress.New(cmd.ErrOrStderr(), "rqa")
	r.Measures, err = recurrence.Quantify(sweep.WithProgress(cmd.Context(), meter.Report), states, recurrence.Options{
		Metric: r.Metric, Threshold: r.Threshold, Rate: r.Target, LMin: r.LMin, VMin: r.VMin, Theiler: r.Theiler,
	})
	if meter.Clear(); err != nil {
		return err
	}
	if r.Missing > 0 {
		note("%d of the %d states have a missing value, and recur with nothing", r.Missing, r.N)
	}
	switch diagonal := 1 / float64(r.N); {
	case r.Target > 0 && r.Theiler == 0 && diagonal >= r.Target:
		note("%d states are too few for a recurrence rate of %g: the main diagonal alone gives %.4g; --theiler 1 leaves it out", r.N, r.Target, diagonal)
	case r.Target > 0 && r.RR > 1.1*r.Target:
		note("many distances tie, so the nearest recurrence rate above %g is %.4g", r.Target, r.RR)
	}
	return nil
}

func changes(x *neuro.Trajectory) bool {
	for c := range x.Width() {
		if len(slices.Compact(slices.DeleteFunc(x.Channel(c), math.IsNaN))) > 1 {
			return true
		}
	}
	return false
}

func (r *rqaResult) print(out io.Writer) error {
	w, channels := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0), strings.Join(r.Channels, ", ")
	if len(r.Channels) > 8 {
		channels = fmt.Sprintf("%d channels", len(r.Channels))
	}
	fmt.Fprintf(w, "%d states from %s, with dimension %d and delay %d\n", r.N, channels, r.Dim, r.Delay)
	within := fmt.Sprintf("below %.6g", r.Threshold)
	if r.Threshold == math.SmallestNonzeroFloat64 {
		within = "of exactly 0"
	}
	fmt.Fprintf(w, "%v distance %s, lmin %d, vmin %d, Theiler window %d\n\n", r.Metric, within, r.LMin, r.VMin, r.Theiler)
	for _, m := range r.List() {
		fmt.Fprintf(w, "%s\t%.6g\t%s\n", m.Name, m.Value, m.Meaning)
	}
	return w.Flush()
}
