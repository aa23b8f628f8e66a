package datasets

import (
	"fmt"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/internal/names"
	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// This file says what of a recording travels with a live experiment.

// packHeader leaves the path and the file's layout behind. Annotations and
// notes may tell of a patient, so they go only to a program that could look at them.
func packHeader(r *Recording) (*Recording, string) {
	part := &Recording{Format: r.Format, Kind: r.Kind, Channels: r.Channels, Auxiliary: r.Auxiliary, Gaps: r.Gaps, Annotations: []Annotation{}, Notes: []string{}}
	what := "the list of channels"
	if len(r.Annotations) > 0 && access.Live.Needs("Annotations") {
		part.Annotations, what = r.Annotations, fmt.Sprintf("%s, every annotation (%d)", what, len(r.Annotations))
	} else if access.Live.Needs("Select") || access.Live.Needs("Piece") {
		for _, a := range r.Annotations {
			if bad, only := r.badFor(a); bad {
				a.Text = "bad (" + strings.Join(only, ", ") + ")"
				part.Annotations, what = append(part.Annotations, a), "the list of channels, the times that are annotated as bad"
			}
		}
	}
	if len(r.Notes) > 0 && access.Live.Needs("Notes") {
		part.Notes, what = r.Notes, what+", the notes on reading it"
	}
	return part, what
}

// carriedSamples carries the values alone. The browser works out the rest of
// the window itself, so any way of asking for the same samples finds them.
func (r *Recording) carriedSamples(channels []Channel, from, to int) ([]float64, error) {
	return carry(r, "Read", channels, []int{from, to}, windowInWords(to-from, namesOf(channels)),
		func() ([]float64, error) { return r.values(channels, from, to) })
}

// carry is [access.Carry] for a method that reads some channels. The shipped example is in the program already.
func carry[T any](r *Recording, method string, channels []Channel, span []int, what string, read func() (T, error)) (T, error) {
	path, ok := r.origin.(onDisk)
	if !ok {
		return read()
	}
	places := sweep.Column(channels, func(c Channel) int { return c.index })
	return access.Carry(access.Read{Path: string(path), Call: "Recording." + method, Arguments: []any{r.options, places, span}},
		read, func(result T) (T, string) { return result, what })
}

func windowInWords(samples int, channels []string) string {
	if samples == 1 {
		return "1 sample of " + names.Listed(channels)
	}
	return fmt.Sprintf("%d samples of %s", samples, names.Listed(channels))
}
