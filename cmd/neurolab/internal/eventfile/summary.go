package eventfile

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

var meanings = map[events.Family]string{
	events.Exponential: "Events that come at random, with no memory, give this shape. So do many independent sources together.",
	events.Gamma:       "A shape above 1 is more regular than chance, as after a time of recovery. One below 1 is clustered.",
	events.TypeI:       "Type I intermittency gives this shape. So can a timer, or a protocol, that limits the wait.",
}

// Print writes the result for a reader.
func (r Result) Print(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	from := map[Source]string{Times: "the times in", Annotations: "the annotations", Bursts: "bursts in"}[r.Source]
	fmt.Fprintf(w, "events: %d, from %s %s\n", r.Count, from, quoted(r.Names))
	what, durations := "from each event to the next", sweep.Column(r.Events, func(e events.Event) float64 { return e.Duration })
	if s := episodes.Summarise(durations); s.Longest > 0 {
		what = "the quiet time from the end of each event to the next onset"
		fmt.Fprintf(w, "durations: shortest %s, median %s, longest %s\n", r.time(slices.Min(durations)), r.time(s.Median), r.time(s.Longest))
	}
	if s := episodes.Summarise(r.Intervals); s.Count > 0 {
		fmt.Fprintf(w, "intervals: %d, %s; mean %s, median %s, longest %s\n", s.Count, what, r.time(s.Mean), r.time(s.Median), r.time(s.Longest))
	}
	if r.Interrupted > 0 {
		fmt.Fprintf(w, "intervals left out, as they hold a gap, or bad or missing time: %d; long ones are lost most often\n", r.Interrupted)
	}
	if r.Overlapping > 0 {
		fmt.Fprintf(w, "intervals left out, as their events overlap: %d\n", r.Overlapping)
	}
	if len(r.Fits) > 0 {
		fmt.Fprintln(w, "\nfamily\tΔAIC\tdistance\tfit")
	}
	for _, f := range r.Fits {
		fmt.Fprintf(w, "%s\t%.1f\t%.3f\t%s\n", f.Family, f.AIC, f.Distance, r.describe(f))
	}
	fmt.Fprintf(w, "\nbest: %s\nwhy: %s\n", r.Best, r.Reason)
	if r.Best != events.Undecided {
		fmt.Fprintf(w, "\n%s\nA shape is no proof of a mechanism.\n", meanings[r.Best])
	}
	return w.Flush()
}

func (r Result) time(v float64) string { return strings.TrimSpace(fmt.Sprintf("%.4g %s", v, r.Unit)) }

func (r Result) describe(f events.Fit) string {
	if f.Channel != nil {
		return fmt.Sprintf("from %s to a cut-off at %s", r.time(f.Channel.Shortest), r.time(f.Channel.Longest))
	}
	text := "mean " + r.time(f.Wait.Shape*f.Wait.Scale)
	if f.Family == events.Gamma {
		text = fmt.Sprintf("shape %.3g, %s", f.Wait.Shape, text)
	}
	if f.Wait.Dead > 0 {
		text += ", after a dead time of " + r.time(f.Wait.Dead)
	}
	return text
}
