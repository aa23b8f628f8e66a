package recurrence

import (
	"math/bits"

	"github.com/neurolab-go/neurolab/neuro"
)

// Cells returns the whole matrix, row by row, with the very values that
// [Plot.At] gives. It takes 8 bytes a cell, and is several times as fast as
// asking for each. plotting.Heatmap uses it for a plot that it draws cell for cell.
func (p *Plot) Cells() []float64 {
	if p.factors[0] != nil {
		cells := p.factors[0].Cells()
		for at, v := range p.factors[1].Cells() {
			cells[at] *= v
		}
		return cells
	}
	rows, cols := p.Dims()
	cells, mirrored := make([]float64, rows*cols), p.rows == p.cols
	down := stretchesOf(p.rows)
	across := down
	if !mirrored {
		across = stretchesOf(p.cols)
	}
	for m := range down {
		first := 0
		if mirrored {
			first = m
		}
		for n := first; n < len(across); n++ {
			var keys tile
			if p.metric == Euclidean {
				keys.squares(&down[m], &across[n])
			}
			for i := m * side; i < min((m+1)*side, rows); i++ {
				for j := n * side; j < min((n+1)*side, cols); j++ {
					key := keys[i-m*side][j-n*side]
					if p.metric != Euclidean {
						key = p.metric.key(p.rows.Row(i), p.cols.Row(j))
					}
					v := p.cell(p.metric.fromKey(key))
					if cells[i*cols+j] = v; mirrored {
						cells[j*cols+i] = v
					}
				}
			}
		}
	}
	return cells
}

// side is the number of states along each edge of a tile.
const side = 4

// A stretch is side consecutive states, channel by channel. The last is padded with zeros.
type stretch struct {
	channels [][side]float64
	// used has a bit for each channel that is not 0 throughout.
	used []uint64
}

func stretchesOf(x *neuro.Trajectory) []stretch {
	stretches := make([]stretch, (x.Len()+side-1)/side)
	for n := range stretches {
		stretches[n] = stretch{make([][side]float64, x.Width()), make([]uint64, (x.Width()+63)/64)}
	}
	for t := range x.Len() {
		b := &stretches[t/side]
		for c, v := range x.Row(t) {
			if v != 0 {
				b.channels[c][t%side] = v
				b.used[c/64] |= 1 << (c % 64)
			}
		}
	}
	return stretches
}

// A tile has the keys from each state of one stretch to each of another.
type tile [side][side]float64

// squares adds up the channels in the order of [Metric.key], so it rounds
// alike. It gains by reading each value once for four pairs, and by passing
// over channels that are silent in both stretches, as most of a sparse code's are.
func (t *tile) squares(a, b *stretch) {
	// Two rows at a time are as many sums as stay in registers.
	for i := 0; i < side; i += 2 {
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		for word, used := range a.used {
			for used |= b.used[word]; used != 0; used &= used - 1 {
				c := 64*word + bits.TrailingZeros64(used)
				u, v, y := a.channels[c][i], a.channels[c][i+1], &b.channels[c]
				s0, t0 = s0+square(u-y[0]), t0+square(v-y[0])
				s1, t1 = s1+square(u-y[1]), t1+square(v-y[1])
				s2, t2 = s2+square(u-y[2]), t2+square(v-y[2])
				s3, t3 = s3+square(u-y[3]), t3+square(v-y[3])
			}
		}
		t[i], t[i+1] = [side]float64{s0, s1, s2, s3}, [side]float64{t0, t1, t2, t3}
	}
}

// square is rounded before it is added, as in [Metric.key].
func square(d float64) float64 { return float64(d * d) }
