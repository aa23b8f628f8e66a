// Package correlation has the correlation sum and dimension of Grassberger and Procaccia
// (1983, doi:10.1103/PhysRevLett.50.346): how the share of close pairs of states grows with the radius.
//
// A pair is close if its distance is strictly below the radius. No state is paired with itself,
// as it is in nolds, and states with a missing value are left out.
package correlation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Pairs says which pairs count, and how their distance is taken.
type Pairs struct {
	Metric recurrence.Metric
	// Theiler is the least time between the two states, in samples. Without
	// about a cycle of it, any smooth signal looks like a line.
	Theiler int
}

// Sums returns the share of the pairs that are close, for each radius.
func (p Pairs) Sums(ctx context.Context, states *neuro.Trajectory, radii ...float64) ([]float64, error) {
	near, pairs, err := recurrence.ClosePairs(ctx, states, p.Metric, p.Theiler, radii...)
	if err != nil {
		return nil, err
	}
	if pairs == 0 {
		return nil, fmt.Errorf("no two known states are %d samples apart", max(p.Theiler, 1))
	}
	return sweep.Column(near, func(count int64) float64 { return float64(count) / float64(pairs) }), nil
}

// A Scaling is a line through the sums, on logarithmic axes.
type Scaling struct {
	Radii, Sums []float64
	Slope       float64
}

// Slope fits the sums at these radii, whatever their shape. Only [Pairs.Dimension] checks that it is a dimension.
func (p Pairs) Slope(ctx context.Context, states *neuro.Trajectory, radii ...float64) (Scaling, error) {
	if len(radii) < 2 || floats.Min(radii) == floats.Max(radii) {
		return Scaling{}, errors.New("a slope needs two radii or more")
	}
	sums, err := p.Sums(ctx, states, radii...)
	if err != nil {
		return Scaling{}, err
	}
	if k := slices.Index(sums, 0); k >= 0 {
		return Scaling{}, fmt.Errorf("no pair is within the radius %g", radii[k])
	}
	return fit(slices.Clone(radii), sums), nil
}

func fit(radii, sums []float64) Scaling {
	_, slope := stat.LinearRegression(sweep.Column(radii, math.Log), sweep.Column(sums, math.Log), nil, false)
	return Scaling{radii, sums, slope}
}

const (
	// A plateau spans a factor of 4 in radius, over which the slope of each octave stays within leeway of the whole.
	perOctave, plateauOctaves, leeway = 2, 2, 0.1
	// Below fewestPairs the sum is mostly chance, and above mostPairs it feels the attractor's edges.
	fewestPairs, mostPairs = 300, 0.1
)

// Dimension embeds one channel, and returns the slope over the widest plateau. It fails, saying why,
// unless there is one, it is the same in two more dimensions, the series is long enough to show it,
// and a surrogate has a clearly steeper slope. A piece of narrow-band noise passes the rest.
func (p Pairs) Dimension(ctx context.Context, x *neuro.Trajectory, dim, delay int) (Scaling, error) {
	moments, err := series.Describe(x.Data)
	if err != nil {
		return Scaling{}, err
	}
	var found [2]Scaling
	for k := range found {
		states, err := embedding.Delay(x, dim+2*k, delay)
		if err != nil {
			return Scaling{}, err
		}
		if found[k], err = p.plateau(ctx, states, 2*moments.Deviation*math.Sqrt(float64(states.Width()))); err != nil {
			return Scaling{}, fmt.Errorf("in %d dimensions, %w", states.Width(), err)
		}
	}
	// The bound is Eckmann and Ruelle's (1992, doi:10.1016/0167-2789(92)90023-G).
	switch slope, higher := found[0].Slope, found[1].Slope; {
	case math.Abs(higher-slope) > leeway*slope || slope > float64(dim)-0.3:
		return Scaling{}, fmt.Errorf("the slope does not level off: it is %.2f in %d dimensions and %.2f in %d", slope, dim, higher, dim+2)
	case slope > 2*math.Log10(float64(moments.Count)):
		return Scaling{}, fmt.Errorf("%d samples are too few to show a dimension of %.1f", moments.Count, slope)
	}
	if err := p.control(ctx, x, dim+2, delay, found[1]); err != nil {
		return Scaling{}, err
	}
	return found[0], nil
}

// control fails where linear noise scales as the series does. A closed curve is let through, as a sine is its own surrogate.
func (p Pairs) control(ctx context.Context, x *neuro.Trajectory, dim, delay int, own Scaling) error {
	if own.Slope < 1+leeway {
		return nil
	}
	source, err := surrogate.Alike(x)
	if err != nil {
		return err
	}
	noise, err := source.Draw(1)
	if err != nil {
		return err
	}
	states, err := embedding.Delay(noise, dim, delay)
	if err != nil {
		return err
	}
	// Only the largest radii, since noise may have no pairs within the others.
	last := len(own.Radii) - 1
	sums, err := p.Sums(ctx, states, own.Radii[last-perOctave], own.Radii[last])
	if err == nil && math.Log2(sums[1]/sums[0]) < (1+3*leeway)*own.Slope {
		return fmt.Errorf("linear noise with the same spectrum has a slope of %.2f, and so %.2f is no sign of an attractor", math.Log2(sums[1]/sums[0]), own.Slope)
	}
	return err
}

func (p Pairs) plateau(ctx context.Context, states *neuro.Trajectory, largest float64) (Scaling, error) {
	var radii, sums []float64
	for k := range 14 * perOctave {
		radius := largest / math.Exp2(float64(k)/perOctave)
		near, pairs, err := recurrence.ClosePairs(ctx, states, p.Metric, p.Theiler, radius)
		if err != nil {
			return Scaling{}, err
		}
		if near[0] < fewestPairs {
			break
		}
		if sum := float64(near[0]) / float64(pairs); sum <= mostPairs {
			radii, sums = append(radii, radius), append(sums, sum)
		}
	}
	slices.Reverse(radii)
	slices.Reverse(sums)
	for width := len(radii); width > plateauOctaves*perOctave; width-- {
		for from := 0; from+width <= len(radii); from++ {
			// A slope near 0 is that of a few points, or of the steps of a rounded signal.
			whole := fit(radii[from:from+width], sums[from:from+width])
			level := whole.Slope > 0.3
			for k := from; k+perOctave < from+width; k++ {
				level = level && math.Abs(math.Log2(sums[k+perOctave]/sums[k])-whole.Slope) <= leeway*whole.Slope
			}
			if level {
				return whole, nil
			}
		}
	}
	return Scaling{}, errors.New("the slope has no plateau over a fourfold range of radii")
}
