package recurrence

import (
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
)

// A grid rounds coordinates to 16 bits, of which a register holds four times as
// many. The error of the rough keys that they give is bounded, so those settle
// nearly every pair, and the rest are compared exactly. A poor grid is only slow.
type grid struct {
	metric Metric
	// cells holds the rounded states, as the trajectory holds the exact ones.
	cells []int16
	dim   int
	// scale is the number of steps to a unit. It is 0 where keys may overflow
	// or underflow, and every pair is then in doubt.
	scale float64
	// widest is the coordinate whose values are most spread out.
	widest int
	// clipped is whether an outlier was moved to the grid's border.
	clipped bool
	// whole is whether all coordinates, and so all keys, are whole numbers.
	whole bool
}

const (
	border = math.MaxInt16
	// fullTerm is the least that a difference adds to a rough key once it has stopped at its limit.
	fullTerm = border - 1
	// A Euclidean term is a square divided by this.
	squareUnit = 1 << 15
)

// newGrid fits a grid to the listed states of x, which are finite.
func newGrid(x *neuro.Trajectory, metric Metric, states []int32) *grid {
	dim := x.Width()
	g := &grid{metric: metric, cells: make([]int16, len(x.Data)), dim: dim, whole: true}
	if len(states) == 0 {
		return g
	}
	centres, width, spread := make([]float64, dim), 0.0, 0.0
	for k := range centres {
		low, high, middle := extent(x, k, states)
		centres[k], width = low/2+high/2, max(width, high-low)
		if middle > spread {
			g.widest, spread = k, middle
		}
	}
	if width == 0 {
		width = 1
	}
	if !(width > 1e-100 && width < 1e100) {
		return g
	}
	// A sum of many terms needs a coarser grid, to stay within its 16 bits.
	share := [...]float64{min(1, 2/math.Sqrt(float64(dim))), min(0.5, 2/float64(dim)), 0.5}[metric]
	g.scale = 2 * (border - 1) * share / width
	for _, i := range states {
		cells := g.state(i)
		for k, v := range x.Row(int(i)) {
			step := (v - centres[k]) * g.scale
			if math.Abs(step) > border {
				step, g.clipped = math.Copysign(border, step), true
			}
			cells[k] = int16(int32(step+(border+1.5)) - (border + 1)) // to the nearest
			g.whole = g.whole && v == math.Trunc(v)
		}
	}
	return g
}

// extent returns the range of a coordinate without its far outliers, and the width of its middle half.
func extent(x *neuro.Trajectory, k int, states []int32) (low, high, middle float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, i := range states {
		v := x.At(int(i), k)
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	var few [64]float64
	for m := range few {
		few[m] = x.At(int(states[m*len(states)/len(few)]), k)
	}
	slices.Sort(few[:])
	if from, to := few[2], few[61]; from < to {
		low, high = max(low, from-(to-from)), min(high, to+(to-from))
	}
	return low, high, few[48] - few[16]
}

func (g *grid) state(i int32) []int16 { return g.cells[int(i)*g.dim:][:g.dim] }

// limits returns the rough key below which a key is surely below low, and that
// above which it is surely not below high.
func (g *grid) limits(low, high float64) (sure, possible uint16) {
	if g.scale == 0 {
		return 0, math.MaxUint16
	}
	if g.whole { // no key lies between two whole numbers, so ties leave no doubt
		low, high = math.Ceil(low), max(math.Ceil(high)-1, 0)
	}
	// Rounding moves a difference by a step at most. The rest covers floating point.
	dim := float64(g.dim)
	slack := 1.001 * [...]float64{math.Sqrt(dim), dim, 1}[g.metric]
	low, high = max(g.metric.fromKey(low)*g.scale-slack, 0), g.metric.fromKey(high)*g.scale+slack
	if g.metric == Euclidean {
		low, high = max(low*low/squareUnit-dim/2, 0), high*high/squareUnit+dim/2
	}
	possible = uint16(min(high, math.MaxUint16))
	return min(uint16(min(math.Ceil(low), fullTerm)), possible), possible
}

// reach returns the most steps by which a coordinate can differ within a rough key.
func (g *grid) reach(key uint16) int {
	switch {
	case key >= fullTerm:
		return math.MaxUint16
	case g.metric == Euclidean:
		return int(math.Sqrt((float64(key) + 1) * squareUnit))
	}
	return int(key)
}
