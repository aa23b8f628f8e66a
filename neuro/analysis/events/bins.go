package events

import (
	"math"

	"gonum.org/v1/gonum/optimize"
)

// Every family is fitted to the same bins. A likelihood of single values would
// be unbounded at a U-shape's ends, and would make too much of ties.
type bins struct {
	// edges lie between the bins, of which the first and the last are open.
	edges, counts []float64
	n             float64
}

// newBins groups sorted intervals whose mean is 1. Bins hold about equal
// numbers, but fewer in the tails and valleys, where the families differ most.
func newBins(sorted []float64) bins {
	const fewest, most, tie = 3, 24, 1e-6
	n := len(sorted)
	b, usual, start := bins{n: float64(n)}, max(n/most, 5), 0
	wide, small := (sorted[n-1-n/100]-sorted[0])/12, max(fewest, n/300)
	for i := 1; i+small <= n; i++ {
		count := i - start
		if sorted[i]-sorted[i-1] > tie && count >= small && (count >= min(usual, start, n-i) || sorted[i]-sorted[start] > wide) {
			b.edges, b.counts, start = append(b.edges, (sorted[i-1]+sorted[i])/2), append(b.counts, float64(count)), i
		}
	}
	b.counts = append(b.counts, float64(n-start))
	return b
}

// A shape is a cumulative distribution.
type shape interface{ cdf(x float64) float64 }

// strays is the share of intervals that may be anywhere, so that one missed or false event cannot decide.
const strays = 0.01

// deviance is twice the log of how much likelier the counts are under their own shares than under a shape.
func (b bins) deviance(s shape) (sum float64) {
	below := 0.0
	for k, count := range b.counts {
		upTo := 1.0
		if k < len(b.edges) {
			upTo = s.cdf(b.edges[k])
		}
		sum -= 2 * count * math.Log((1-strays)*max(upTo-below, 0)*b.n/count+strays)
		below = upTo
	}
	return sum
}

// distance is Kolmogorov's, at the edges.
func (b bins) distance(s shape) (widest float64) {
	below := 0.0
	for k, edge := range b.edges {
		below += b.counts[k] / b.n
		widest = max(widest, math.Abs(s.cdf(edge)-below))
	}
	return widest
}

// A fitted is the likeliest shape of some kind.
type fitted[S shape] struct {
	shape      S
	deviance   float64
	parameters int
}

// score is Akaike's criterion, less a constant.
func (f fitted[S]) score() float64 { return f.deviance + 2*float64(f.parameters) }

// fit searches from each start. build takes any real numbers, of which 1 is a large step.
func fit[S shape](b bins, build func(p []float64) S, starts ...[]float64) fitted[S] {
	best := fitted[S]{build(starts[0]), b.deviance(build(starts[0])), len(starts[0])}
	problem := optimize.Problem{Func: func(p []float64) float64 {
		s := build(p)
		deviance := b.deviance(s)
		if deviance < best.deviance {
			best.shape, best.deviance = s, deviance
		}
		if math.IsNaN(deviance) {
			return math.MaxFloat64
		}
		return deviance
	}}
	for _, start := range starts {
		settings := &optimize.Settings{FuncEvaluations: 150 * len(start), Converger: &optimize.FunctionConverge{Absolute: 0.02, Iterations: 8 * len(start)}}
		// However the search ends, best has the likeliest shape that it saw.
		_, _ = optimize.Minimize(problem, start, settings, &optimize.NelderMead{SimplexSize: 0.4})
	}
	return best
}
