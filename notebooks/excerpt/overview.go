package excerpt

import (
	"context"
	"fmt"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
)

// An Overview is the whole recording that an excerpt comes from. Its times are in one unit.
type Overview struct {
	// Size has each channel's standard deviation through time. For a list of events it has all the intervals.
	Size *neuro.Trajectory
	// Labels, Starts and Ends are the annotations'.
	Labels       []string
	Starts, Ends []float64
	// From and To are the window's ends, and End the recording's.
	From, To, End float64
	Unit          string
	// Summary says in sentences how much of it the window holds.
	Summary string
}

// Overview reads the whole file once, a little at a time. The request must be the one that gave the excerpt.
func (e *Excerpt) Overview(ctx context.Context, req Request) (Overview, error) {
	rec, err := open(req)
	if err != nil {
		return Overview{}, err
	}
	o, scale := Overview{From: e.Raw.Start, To: e.Raw.Time(e.Raw.Len()), Unit: e.Raw.TimeUnit()}, 1.0
	if e.OfEvents {
		names, _ := Names(req.Channels) // Take has read them
		all, err := rec.Select(datasets.Selection{Window: datasets.Window{Channels: names}})
		if err != nil {
			return Overview{}, err
		}
		o.Size, o.End, o.Unit = all.X, float64(all.X.Len()), "intervals"
	} else {
		const spans = 600
		if o.Size, err = rec.Overview(ctx, spans, e.Raw.Names...); err != nil {
			return Overview{}, err
		}
		stretches := rec.Stretches()
		if o.End = stretches[len(stretches)-1].End; e.Raw.Rate > 0 && o.End > 2*3600 {
			scale, o.Unit = 3600, "h"
		}
	}
	touched := 0
	for _, a := range rec.Annotations {
		o.Labels, o.Starts, o.Ends = append(o.Labels, a.Text), append(o.Starts, a.Onset/scale), append(o.Ends, (a.Onset+a.Duration)/scale)
		if a.Onset < o.To && (a.Onset >= o.From || a.Onset+a.Duration > o.From) {
			touched++
		}
	}
	o.From, o.To, o.End, o.Size.Start, o.Size.Rate = o.From/scale, o.To/scale, o.End/scale, o.Size.Start/scale, o.Size.Rate*scale
	share := 100 * (o.To - o.From) / o.End
	o.Summary = fmt.Sprintf("The window is %.3g%% of its %.4g %s.", share, o.End, o.Unit)
	if len(o.Labels) > 0 {
		o.Summary += fmt.Sprintf(" It touches %d of the %d annotations.", touched, len(o.Labels))
	}
	if share < 99 {
		o.Summary += " Nothing below speaks of the rest: neurolab measure and neurolab events go through all of it."
	}
	return o, nil
}
