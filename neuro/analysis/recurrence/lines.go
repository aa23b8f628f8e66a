package recurrence

import (
	"context"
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

// maxBands bounds memory on machines with very many cores: a band keeps two
// numbers for each diagonal.
const maxBands = 32

// A band counts the lines in a run of whole rows. The plot is symmetric, so
// runs along a row are the vertical lines of a column. A diagonal line is
// followed from row to row, and touched only where it starts and ends.
type band struct {
	// runs holds the white (0) and the black (1) runs along rows.
	runs     [2]histogram
	diagonal histogram
	// opened[k] is 1 + the row where the latest line on diagonal k started, or
	// 0 if none has started in this band.
	opened []int32
	// inherited[k] is 1 + the row where a line from an earlier band ended, or 0.
	inherited []int32
	edges     []int32
	path      path
}

// edgesOf lists the set bits, until it is called again.
func (b *band) edgesOf(words []uint64) []int32 { return b.edges[:b.path.positions(b.edges, words)] }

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

// lines counts the lines of the plot whose keys are below limit, with the
// cells where |i−j| < theiler cleared.
func (s *space) lines(ctx context.Context, limit float64, theiler, bands int) (Lines, error) {
	n := s.x.Len()
	counted, err := sweep.Map(sweep.WithProgress(ctx, nil), bands, func(b int) (*band, error) {
		watch := ctx
		if b > 0 { // the bands keep pace, so the first speaks for all
			watch = sweep.WithProgress(ctx, nil)
		}
		// Row n is empty, and ends whatever is still open.
		return s.countBand(watch, b*(n+1)/bands, (b+1)*(n+1)/bands, limit, theiler)
	})
	if err != nil {
		return Lines{}, err
	}
	var diagonal, vertical, white histogram
	opened := make([]int32, n+1)
	for _, b := range counted {
		white.merge(b.runs[0], 1)
		vertical.merge(b.runs[1], 1)
		diagonal.merge(b.diagonal, 2)
		for k, end := range b.inherited {
			if end > 0 {
				diagonal.add(int(end-opened[k]), 2)
			}
			opened[k] = max(opened[k], b.opened[k])
		}
	}
	return Lines{Diagonal: diagonal, Vertical: vertical, White: white}, nil
}

func bandsFor(n int) int { return min(runtime.GOMAXPROCS(0), maxBands, n/256+1) }

func (s *space) countBand(ctx context.Context, from, to int, limit float64, theiler int) (*band, error) {
	n := s.x.Len()
	b := &band{path: s.path, opened: make([]int32, n+1), inherited: make([]int32, n+1), edges: make([]int32, n+2*wordBits)}
	batch, above, changes := s.newBatch(), make([]uint64, len(s.valid)), make([]uint64, len(s.valid))
	for top := max(from-1, 0); top < to; top += batchRows {
		rows := batch[:min(batchRows, to-top)]
		s.fill(rows, top, 0, limit)
		for r, row := range rows {
			i := top + r
			clearBits(row, i-theiler+1, i+theiler)
			if i >= from && i < n {
				b.countRuns(row, changes, n)
			}
			if i >= from {
				b.followDiagonals(row, above, changes, i)
			}
			rows[r], above = above, row
		}
		if err := sweep.Report(ctx, top+len(rows)-from, to-from); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// countRuns counts the runs in one row of n columns.
func (b *band) countRuns(row, changes []uint64, n int) {
	shiftedXor(changes, row, row)
	edges := b.edgesOf(changes)
	// Edges come in pairs, where a black run starts and where it ends.
	last := int32(0)
	for ; len(edges) >= 2; edges = edges[2:] {
		b.runs[0].add(int(edges[0]-last), 1)
		b.runs[1].add(int(edges[1]-edges[0]), 1)
		last = edges[1]
	}
	b.runs[0].add(n-int(last), 1)
}

// followDiagonals opens and closes the lines of the upper triangle at row i.
func (b *band) followDiagonals(row, above, changes []uint64, i int) {
	left := i / wordBits
	row, changes = row[left:], changes[left:]
	shiftedXor(changes, row, above[left:])
	offset, here := i%wordBits, int32(i+1)
	clearBits(changes, 0, offset+1)
	for _, j := range b.edgesOf(changes) {
		switch k := int(j) - offset; {
		case row[j>>6]>>(j&63)&1 == 1:
			b.opened[k] = here
		case b.opened[k] == 0:
			b.inherited[k] = here
		default:
			b.diagonal.add(int(here-b.opened[k]), 1)
		}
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
