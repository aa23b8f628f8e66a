package recurrence

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Plot is a recurrence matrix. It is a [mat.Matrix] that computes each cell
// when asked, from trajectories that it does not copy.
type Plot struct {
	rows, cols *neuro.Trajectory
	metric     Metric
	shade      Shade
	// factors are set instead of those two for a joint plot.
	factors [2]*Plot
}

var errNoStates = errors.New("the trajectory has no samples")

// New returns the recurrence plot of x: cell (i, j) shades the distance
// between samples i and j.
func New(x *neuro.Trajectory, metric Metric, shade Shade) (*Plot, error) {
	return Cross(x, x, metric, shade)
}

// Cross returns the cross recurrence plot of two trajectories in one space:
// cell (i, j) shades the distance from sample i of x to sample j of y.
func Cross(x, y *neuro.Trajectory, metric Metric, shade Shade) (*Plot, error) {
	if x.Len() == 0 || y.Len() == 0 {
		return nil, errNoStates
	}
	if x.Width() != y.Width() {
		return nil, fmt.Errorf("one trajectory has %d channels and the other %d; a cross recurrence plot needs the same number", x.Width(), y.Width())
	}
	if err := cmp.Or(metric.check(), shade.check()); err != nil {
		return nil, err
	}
	return &Plot{rows: x, cols: y, metric: metric, shade: shade}, nil
}

func (p *Plot) distances() bool { return p.factors[0] == nil && p.shade.curve == distance }

// Joint returns the product of two plots of one size. It is high where both
// systems recur at the same pair of times, each in its own space.
func Joint(a, b *Plot) (*Plot, error) {
	if a.rows.Len() != b.rows.Len() || a.cols.Len() != b.cols.Len() {
		return nil, fmt.Errorf("one plot is %d × %d and the other %d × %d; a joint recurrence plot needs the same size",
			a.rows.Len(), a.cols.Len(), b.rows.Len(), b.cols.Len())
	}
	if a.distances() || b.distances() {
		return nil, errDistances
	}
	return &Plot{rows: a.rows, cols: a.cols, factors: [2]*Plot{a, b}}, nil
}

var errDistances = errors.New("the plot holds distances; shade it with Binary, Gaussian or another similarity")

// Dims returns the number of rows and columns.
func (p *Plot) Dims() (rows, cols int) { return p.rows.Len(), p.cols.Len() }

// At returns cell (i, j). Goroutines may call it at the same time.
func (p *Plot) At(i, j int) float64 {
	if p.factors[0] != nil {
		return p.factors[0].At(i, j) * p.factors[1].At(i, j)
	}
	return p.cell(p.metric.Distance(p.rows.Row(i), p.cols.Row(j)))
}

// cell shades a distance, which is not finite if either state is missing.
func (p *Plot) cell(d float64) float64 {
	switch known := d <= math.MaxFloat64; {
	case known:
		return p.shade.of(d)
	case p.distances():
		return math.NaN()
	}
	return 0
}

// T returns the transpose, without copying.
func (p *Plot) T() mat.Matrix { return mat.Transpose{Matrix: p} }

// Probability is the probability of recurrence, PoR, of Duch and Dobosz
// (2011, doi:10.1007/s11571-011-9153-1), equations 4 and 5.
type Probability struct {
	// ByTime has one channel, PoR_i: the mean of row i.
	ByTime *neuro.Trajectory
	// Overall is the mean of the PoR_i. For a binary plot it is the recurrence rate.
	Overall float64
}

// Probability returns the chance of finding the trajectory near each of its states.
// It fails for a plot of distances.
func (p *Plot) Probability(ctx context.Context) (Probability, error) {
	if p.distances() {
		return Probability{}, errDistances
	}
	means, err := sweep.Map(ctx, p.rows.Len(), func(i int) (float64, error) {
		sum := 0.0
		for j := range p.cols.Len() {
			sum += p.At(i, j)
		}
		return sum / float64(p.cols.Len()), nil
	})
	if err != nil {
		return Probability{}, err
	}
	byTime := &neuro.Trajectory{Data: means, Names: []string{"probability of recurrence"}, Rate: p.rows.Rate, Start: p.rows.Start, Unitless: p.rows.Unitless}
	return Probability{ByTime: byTime, Overall: stat.Mean(means, nil)}, nil
}

// ByLag returns the mean of each diagonal, from the main one upwards: element τ
// is how alike states τ samples apart are. Peaks mark the times of return.
func (p *Plot) ByLag(ctx context.Context) ([]float64, error) {
	return sweep.Map(ctx, p.cols.Len(), func(lag int) (float64, error) {
		sum, n := 0.0, min(p.rows.Len(), p.cols.Len()-lag)
		for i := range n {
			sum += p.At(i, i+lag)
		}
		return sum / float64(n), nil
	})
}
