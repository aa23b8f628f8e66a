package recurrence

import "github.com/neurolab-go/neurolab/neuro"

// A row of the binary plot is held as bits, 64 columns to a word.
const wordBits = 64

// A comparer sets bit b of out[w] where the key from state to state 64w+b of
// blocks is below limit. It need not handle NaN.
type comparer func(out []uint64, blocks, state []float64, limit float64)

// A path is one implementation of the inner loops.
type path struct {
	name    string
	compare [3]comparer // for each metric
	// positions lists the set bits of words in buf, which needs 64 spare
	// elements, and returns their number.
	positions func(buf []int32, words []uint64) int
}

// fastest returns the best path that this processor can run.
func fastest() path { return append(vectorPaths(), portable)[0] }

// space holds the states in the layout that the comparers read.
type space struct {
	x      *neuro.Trajectory
	metric Metric
	path   path
	// blocks holds 64 states at a time, coordinate by coordinate, so that a
	// vector load takes one coordinate of neighbouring states.
	blocks []float64
	// valid has a bit for each finite state. It has room for one bit beyond the
	// last, always 0, which ends the lines that reach the plot's edge.
	valid   []uint64
	missing int
}

func newSpace(x *neuro.Trajectory, metric Metric, p path) *space {
	words, dim := x.Len()/wordBits+1, x.Width()
	s := &space{
		x: x, metric: metric, path: p,
		blocks: make([]float64, words*wordBits*dim),
		valid:  make([]uint64, words),
	}
	for i := range x.Len() {
		if !finite(x.Row(i)) {
			s.missing++
			continue
		}
		w, b := i/wordBits, i%wordBits
		s.valid[w] |= 1 << b
		for k, v := range x.Row(i) {
			s.blocks[(w*dim+k)*wordBits+b] = v
		}
	}
	return s
}

func (s *space) isValid(i int) bool { return i < s.x.Len() && s.valid[i/wordBits]>>(i%wordBits)&1 == 1 }

// Rows are filled a batch at a time, and a tile of states at a time, so that
// each tile is fetched into the first-level cache once for the whole batch.
const (
	batchRows = 32
	tileBytes = 24 << 10
)

func (s *space) newBatch() [][]uint64 {
	rows := make([][]uint64, batchRows)
	for r := range rows {
		rows[r] = make([]uint64, len(s.valid))
	}
	return rows
}

// fill computes the rows from top on, from word left to their end. A row beyond the last is empty.
func (s *space) fill(rows [][]uint64, top, left int, limit float64) {
	words, stride := len(s.valid), s.x.Width()*wordBits
	tile := max(tileBytes/(8*stride), 1)
	for from := left; from < words; from += tile {
		to := min(from+tile, words)
		for r, row := range rows {
			if s.isValid(top + r) {
				s.path.compare[s.metric](row[from:to], s.blocks[from*stride:to*stride], s.x.Row(top+r), limit)
			}
		}
	}
	for r, row := range rows {
		switch {
		case !s.isValid(top + r):
			clear(row)
		case s.missing == 0:
			row[words-1] &= s.valid[words-1]
		default:
			for w, v := range s.valid {
				row[w] &= v
			}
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
