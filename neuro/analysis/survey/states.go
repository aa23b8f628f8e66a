package survey

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/basins"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// An Embedding rebuilds a state space from the first channel.
type Embedding struct {
	Dim, Delay int
	// Why says in sentences where the two values came from.
	Why string
}

// Embed returns an embedding of x's first channel, whose mean cycle has so many samples. A dimension or a delay of 0 asks for a suggestion.
func Embed(ctx context.Context, x *neuro.Trajectory, cycle, dim, delay int) (Embedding, error) {
	if err := param.AtLeast("the number of samples", x.Len(), 1); err != nil {
		return Embedding{}, err
	}
	series, delayRule, dimRule := x.Channel(0), "as asked", "as asked"
	suggested, err := embedding.SuggestDelay(series, 3*max(cycle, 4))
	if err != nil {
		return Embedding{}, err
	}
	if delay == 0 {
		delay, delayRule = suggested.Delay, suggested.Rule
		// A map's information decays with no minimum, and any delay but 1 folds it over.
		if cycle <= 4 {
			delay, delayRule = 1, "as the signal changes widely from one sample to the next"
		}
	}
	if dim == 0 {
		choice, err := embedding.SuggestDimension(ctx, series, delay, 10)
		if err != nil {
			return Embedding{}, err
		}
		if dim, dimRule = max(choice.Dimension, 2), "where the false neighbours all but vanish"; !choice.Unfolds {
			dimRule = "where the false neighbours level off, though they never vanish"
		}
	}
	return Embedding{dim, delay, fmt.Sprintf("For %s, the delay τ is %d (%s), and the dimension m is %d (%s).", x.Names[0], delay, delayRule, dim, dimRule)}, nil
}

// States embeds the first channel of x, which is the recording or a surrogate of it.
func (m Embedding) States(x *neuro.Trajectory) (*neuro.Trajectory, error) {
	first, err := x.Pick(0)
	if err != nil {
		return nil, err
	}
	return embedding.Delay(first, m.Dim, m.Delay)
}

// Pattern returns how the amplitude in a band is shared among the channels: the
// logarithm of each one's, averaged over six cycles of the band's centre, less
// the mean over the channels. It has one state for each cycle, and if x counts
// time in steps, the result counts it in cycles.
func Pattern(x *neuro.Trajectory, band signal.Band) (*neuro.Trajectory, error) {
	const averaged, fewest = 6, 20
	cycle := 1 / (math.Sqrt(band.Low*band.High) * x.Interval())
	if cycles := float64(x.Len()) / cycle; cycles < fewest {
		return nil, fmt.Errorf("the window holds %.1f cycles of the rhythm, and a pattern of amplitudes needs %d", cycles, fewest)
	}
	filtered, err := band.Filter(x)
	if err != nil {
		return nil, err
	}
	amplitude, _, err := signal.Analytic(filtered)
	if err != nil {
		return nil, err
	}
	states := neuro.New(int(float64(x.Len()-1)/cycle)+1, x.Names...)
	if x.Rate > 0 {
		states.Rate, states.Start = x.Rate/cycle, x.Start
	}
	for t := range states.Len() {
		state, around := states.Row(t), amplitude.Slice(max(int((float64(t)-averaged/2)*cycle), 0), int((float64(t)+averaged/2)*cycle))
		for c, v := range basins.Centre(around) {
			state[c] = math.Log(cmp.Or(v, math.NaN()))
		}
		floats.AddConst(-floats.Sum(state)/float64(len(state)), state)
	}
	return states, nil
}
