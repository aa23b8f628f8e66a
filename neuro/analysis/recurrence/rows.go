package recurrence

import (
	"math"
	"math/bits"
	"sync"

	"github.com/neurolab-go/neurolab/neuro"
)

// A row of the binary plot is held as bits, 64 columns to a word.
const wordBits = 64

// space holds states, in some order, in the layouts that the inner loops read.
type space struct {
	x      *neuro.Trajectory
	metric Metric
	path   path
	grid   *grid
	// order is the sample that each row and column stands for. finite lists those with no missing value.
	order, finite []int32
	// rough and exact hold 64 states at a time, coordinate by coordinate, so that a
	// vector load takes one coordinate of neighbouring states. Most plots never need exact.
	rough []int16
	exact func() []float64
	// valid has a bit for each finite state. It has room for one bit beyond the
	// last, always 0, which ends the lines that reach the plot's edge.
	valid   []uint64
	missing int
}

// newOrder leaves room to read the samples of a whole word.
func newOrder(n int) []int32 { return make([]int32, n, n+wordBits) }

// newSpace holds the states in the order of time.
func newSpace(x *neuro.Trajectory, metric Metric, p path) *space {
	s := &space{x: x, metric: metric, path: p, order: newOrder(x.Len()), valid: make([]uint64, x.Len()/wordBits+1)}
	s.finite = make([]int32, 0, len(s.order))
	for i := range s.order {
		if s.order[i] = int32(i); finite(x.Row(i)) {
			s.finite = append(s.finite, int32(i))
			s.valid[i/wordBits] |= 1 << (i % wordBits)
		}
	}
	s.missing, s.grid = len(s.order)-len(s.finite), newGrid(x, metric, s.finite)
	s.arrange()
	return s
}

// reordered holds the same finite states in another order.
func (s *space) reordered(order []int32) *space {
	r := &space{x: s.x, metric: s.metric, path: s.path, grid: s.grid, order: order, valid: make([]uint64, len(order)/wordBits+1)}
	for w := range r.valid {
		r.valid[w] = math.MaxUint64
	}
	clearBits(r.valid, len(order), len(order)+wordBits)
	r.arrange()
	return r
}

func (s *space) arrange() {
	s.rough = inBlocks(s, s.grid.cells)
	s.exact = sync.OnceValue(func() []float64 { return inBlocks(s, s.x.Data) })
}

func inBlocks[T int16 | float64](s *space, states []T) []T {
	dim := s.x.Width()
	blocks := make([]T, len(s.valid)*wordBits*dim)
	for i, sample := range s.order {
		if s.isValid(i) {
			block := blocks[i/wordBits*wordBits*dim+i%wordBits:]
			for k, v := range states[int(sample)*dim:][:dim] {
				block[k*wordBits] = v
			}
		}
	}
	return blocks
}

func (s *space) isValid(i int) bool {
	return i < len(s.order) && s.valid[uint(i)/wordBits]>>(uint(i)%wordBits)&1 == 1
}

func (s *space) state(i int) []float64 {
	return s.x.Data[int(s.order[i])*s.grid.dim:][:s.grid.dim]
}

// Rows are filled a batch at a time, and a tile of states at a time, so that
// each tile is fetched into the first-level cache once for the whole batch.
const (
	batchRows = 32
	tileBytes = 24 << 10
)

// A batch computes rows of the plot whose keys are below low.
type batch struct {
	*space
	low, high      float64
	sure, possible uint16
	// inner is how far from the grid's centre a state can be and not seem near to a clipped one.
	inner  int
	rows   [][]uint64
	doubts []doubt
	twice  []uint32
	within []uint64
	// settle sets the bits of row i that are in doubt, whose words count from left.
	settle func(i int, row []uint64, left int, doubts []doubt)
}

// newBatch returns a batch that has in doubt, at least, all keys from low to below high.
func (s *space) newBatch(low, high float64) *batch {
	b := &batch{space: s, low: low, high: high, rows: newRows(batchRows, len(s.valid)), twice: make([]uint32, batchRows*s.grid.dim)}
	b.sure, b.possible = s.grid.limits(low, high)
	b.inner, b.settle = border-1-s.grid.reach(b.sure), b.compare
	tile := max(tileBytes/(2*wordBits*s.grid.dim), 1)
	if s.path.screen[s.metric] == nil {
		tile = max(tile/4, 1)
		b.within = make([]uint64, tile)
	}
	b.doubts = make([]doubt, min(tile, len(s.valid)))
	return b
}

// fill computes the words left to right-1 of the rows top to bottom-1. A row beyond the last is empty.
func (b *batch) fill(top, bottom, left, right int) [][]uint64 {
	rows, dim, screen := b.rows[:bottom-top], b.grid.dim, b.path.screen[b.metric]
	var sure [batchRows]uint16
	for r := range rows {
		if b.isValid(top + r) {
			sure[r] = b.load(b.twice[r*dim:], top+r)
		}
	}
	for from := left; from < right; from += len(b.doubts) {
		to := min(from+len(b.doubts), right)
		tile := b.rough[from*dim*wordBits : to*dim*wordBits]
		for r, row := range rows {
			n := 0
			switch {
			case !b.isValid(top + r):
				clear(row[from:to])
			case screen == nil:
				n = b.screenExactly(top+r, row[from:to], from)
			default:
				n = screen(row[from:to], b.doubts, tile, b.twice[r*dim:][:dim], sure[r], b.possible)
			}
			if n > 0 {
				b.settle(top+r, row, from, b.doubts[:n])
			}
		}
	}
	if b.missing == 0 {
		left = max(left, len(b.valid)-1)
	}
	for _, row := range rows {
		for w := left; w < right; w++ {
			row[w] &= b.valid[w]
		}
	}
	return rows
}

// load writes state i as a screener takes it, and returns the rough key below which its pairs are near.
func (b *batch) load(twice []uint32, i int) uint16 {
	sure := b.sure
	for k, v := range b.grid.state(b.order[i]) {
		twice[k] = uint32(uint16(v)) * 0x10001
		if b.grid.clipped && max(int(v), -int(v)) > b.inner {
			sure = 0
		}
	}
	return sure
}

// screenExactly stands in for a screener, from word left of row i.
func (b *batch) screenExactly(i int, near []uint64, left int) (doubts int) {
	compare, blocks := b.path.compare[b.metric], b.exact()[left*b.grid.dim*wordBits:]
	if compare(near, blocks, b.state(i), b.low); b.low == b.high {
		return 0
	}
	compare(b.within[:len(near)], blocks, b.state(i), b.high)
	for w, word := range near {
		if open := b.within[w] &^ word; open != 0 {
			b.doubts[doubts] = doubt{w, open}
			doubts++
		}
	}
	return doubts
}

// crowd is the number of doubts in a word above which it is quicker to compare all 64 pairs.
const crowd = 3

// compare settles doubts by the exact keys.
func (b *batch) compare(i int, row []uint64, left int, doubts []doubt) {
	state, stride := b.state(i), b.grid.dim*wordBits
	for k := 0; k < len(doubts); k++ {
		w := left + doubts[k].word
		open := doubts[k].bits & b.valid[w]
		if bits.OnesCount64(open) > crowd {
			end := w + 1 // crowded words come in runs
			for ; k+1 < len(doubts) && left+doubts[k+1].word == end; k++ {
				end++
			}
			b.path.compare[b.metric](row[w:end], b.exact()[w*stride:end*stride], state, b.low)
			continue
		}
		for ; open != 0; open &= open - 1 {
			near := uint64(0)
			if b.metric.key(state, b.state(w*wordBits+bits.TrailingZeros64(open))) < b.low {
				near = open & -open
			}
			row[w] |= near
		}
	}
}

// clearBits clears columns from to to-1, or as many of them as exist.
func clearBits(row []uint64, from, to int) {
	for from, to = max(from, 0), min(to, len(row)*wordBits); from < to; {
		n := min(to-from, wordBits-from%wordBits)
		row[from/wordBits] &^= ^uint64(0) >> (wordBits - n) << (from % wordBits)
		from += n
	}
}
