package recurrence

import (
	"context"
	"math"
	"runtime"

	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Lines counts the lines of a binary plot by length: element l of a histogram
// is the number of lines of exactly l cells. Its last element is not 0.
type Lines struct {
	// Diagonal covers both triangles, and leaves out the main diagonal.
	Diagonal []int64
	// Vertical and White are the runs of ones and of zeros in the columns.
	Vertical, White []int64
}

type histogram []int64

func (h *histogram) add(length int, count int64) {
	if length >= len(*h) {
		*h = append(*h, make([]int64, length+1-len(*h))...)
	}
	(*h)[length] += count
}

func (h *histogram) merge(other histogram, times int64) {
	for length, count := range other {
		if count > 0 && length > 0 {
			h.add(length, times*count)
		}
	}
}

// A tally measures the runs along a family of tracks: the columns, or the
// diagonals. It hears only of edges, where a track changes colour.
type tally struct {
	// runs holds the white (0) and the black (1) runs that lie between two edges.
	runs [2]histogram
	// last is 1 + the place of each track's latest edge, or 0 if it has had none.
	// first is twice that of its earliest, plus the colour that ended there.
	last, first []int32
}

func newTally(tracks int) *tally {
	return &tally{last: make([]int32, tracks), first: make([]int32, tracks)}
}

// edge ends a run of one colour just before a place.
func (t *tally) edge(track int, place, colour int32) {
	if last := t.last[track]; last > 0 {
		t.runs[colour&1].add(int(place+1-last), 1)
	} else {
		t.first[track] = 2*(place+1) + colour
	}
	t.last[track] = place + 1
}

// extend adds the tally of the next stretch of the same tracks.
func (t *tally) extend(next *tally) {
	for colour, runs := range next.runs {
		t.runs[colour].merge(runs, 1)
	}
	for track, first := range next.first {
		if first > 0 {
			t.edge(track, first/2-1, first%2)
			t.last[track] = next.last[track]
		}
	}
}

// A band counts the lines in a run of rows of the upper triangle. The plot is
// symmetric, so a column is followed down to the main diagonal, and from there
// along its row.
type band struct {
	columns, diagonals *tally
	path               path
	changes            []uint64
	edges              []int32
}

// maxBands bounds memory on machines with very many cores: a band keeps about
// 20 bytes for each state.
const maxBands = 24

func bandsFor(n int) int { return min(runtime.GOMAXPROCS(0), maxBands, n/256+1) }

// lines counts the lines of the plot whose keys are below limit, with the
// cells where |i−j| < theiler cleared.
func (s *space) lines(ctx context.Context, limit float64, theiler, bands int) (Lines, error) {
	n := s.x.Len()
	// Bands have equal areas. Row n is empty, and ends whatever is still open.
	top := func(b int) int { return int(float64(n+1) * (1 - math.Sqrt(1-float64(b)/float64(bands)))) }
	counted, err := sweep.Map(sweep.WithProgress(ctx, nil), bands, func(b int) (*band, error) {
		watch := ctx
		if b > 0 { // the bands keep pace, so the first speaks for all
			watch = sweep.WithProgress(ctx, nil)
		}
		return s.countBand(watch, top(b), top(b+1), limit, theiler)
	})
	if err != nil {
		return Lines{}, err
	}
	columns, diagonals := newTally(n+1), newTally(n+1)
	for j := range n { // a column starts and ends white, if only for 0 cells
		columns.edge(j, 0, 0)
	}
	for _, b := range counted {
		columns.extend(b.columns)
		diagonals.extend(b.diagonals)
	}
	for j := range n {
		columns.edge(j, int32(n), 0)
	}
	var diagonal, vertical, white histogram
	diagonal.merge(diagonals.runs[1], 2)
	vertical.merge(columns.runs[1], 1)
	white.merge(columns.runs[0], 1)
	return Lines{Diagonal: diagonal, Vertical: vertical, White: white}, nil
}

func (s *space) countBand(ctx context.Context, from, to int, limit float64, theiler int) (*band, error) {
	n := s.x.Len()
	b := &band{newTally(n + 1), newTally(n + 1), s.path, make([]uint64, len(s.valid)), make([]int32, n+2*wordBits)}
	batch, above := s.newBatch(), make([]uint64, len(s.valid))
	for top := max(from-1, 0); top < to; top += batchRows {
		rows := batch[:min(batchRows, to-top)]
		s.fill(rows, top, top/wordBits, limit)
		for r, row := range rows {
			i := top + r
			clearBits(row, i, i+theiler)
			if i >= from {
				b.follow(i, row[i/wordBits:], above[i/wordBits:])
			}
			rows[r], above = above, row
		}
		if err := sweep.Report(ctx, top+len(rows)-from, to-from); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// follow tallies the edges in row i. Both rows start at the word that holds column i.
func (b *band) follow(i int, row, above []uint64) {
	offset, changes := i%wordBits, b.changes[:len(row)]
	edgesFrom := func(column int) []int32 {
		clearBits(changes, 0, column)
		return b.edges[:b.path.positions(b.edges, changes)]
	}
	// The colour that ends at an edge is the opposite of the cell there.
	ended := func(j int32) int32 { return int32(^row[j>>6] >> (j & 63) & 1) }
	left := i - offset

	for w, word := range row {
		changes[w] = word ^ above[w]
	}
	for _, j := range edgesFrom(offset) {
		b.columns.edge(left+int(j), int32(i), ended(j))
	}
	shiftedXor(changes, row, row)
	for _, j := range edgesFrom(offset + 1) {
		b.columns.edge(i, int32(left)+j, ended(j))
	}
	shiftedXor(changes, row, above)
	for _, j := range edgesFrom(offset + 1) {
		b.diagonals.edge(int(j)-offset, int32(i), ended(j))
	}
}

// shiftedXor marks where a differs from b moved one column to the right.
func shiftedXor(dst, a, b []uint64) {
	a, b = a[:len(dst)], b[:len(dst)]
	carry := uint64(0)
	for w := range dst {
		dst[w] = a[w] ^ (b[w]<<1 | carry)
		carry = b[w] >> 63
	}
}
