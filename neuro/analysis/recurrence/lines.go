package recurrence

import (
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

// A band counts the lines in a run of rows of the upper triangle. The plot is
// symmetric, so a column is followed down to the main diagonal, and from there
// along its row.
type band struct{ columns, diagonals *tally }

// maxBands bounds memory on machines with very many cores: a band keeps about
// 25 bytes for each state.
const maxBands = 24

func bandsFor(n int) int { return min(runtime.GOMAXPROCS(0), maxBands, n/256+1) }

// lines counts the lines of the plot whose keys are below limit, with the
// cells where |i−j| < theiler cleared.
func (s *space) lines(m *meter, limit float64, theiler, bands int) (Lines, error) {
	n := s.x.Len()
	// Bands have equal areas. Row n is empty, and ends whatever is still open.
	top := func(b int) int { return int(float64(n+1) * (1 - math.Sqrt(1-float64(b)/float64(bands)))) }
	m.begin(1, area(0, n+1, n+1))
	counted, err := sweep.Map(m.quiet, bands, func(b int) (band, error) {
		return s.countBand(m, top(b), top(b+1), limit, theiler)
	})
	if err != nil {
		return Lines{}, err
	}
	columns, diagonals := newTally(n+1), counted[0].diagonals
	for j := range n { // a column starts and ends white, if only for 0 cells
		columns.edge(j, stamp(0), 0)
	}
	for k, b := range counted {
		columns.extend(b.columns)
		if k > 0 {
			diagonals.extend(b.diagonals)
		}
	}
	for j := range n {
		columns.edge(j, stamp(int32(n)), 0)
	}
	columns.flush()
	diagonals.flush()
	var diagonal, vertical, white histogram
	diagonal.merge(diagonals.runs[1], 2)
	vertical.merge(columns.runs[1], 1)
	white.merge(columns.runs[0], 1)
	return Lines{Diagonal: diagonal, Vertical: vertical, White: white}, nil
}

// area is the number of cells of an upper triangle of side n in the rows from to to-1.
func area(from, to, n int) int64 { return int64(to-from) * int64(2*n-from-to+1) / 2 }

func (s *space) countBand(m *meter, from, to int, limit float64, theiler int) (band, error) {
	n, words := s.x.Len(), len(s.valid)
	b := band{newTally(n + 1), newTally(n + 1)}
	batch, finder, above := s.newBatch(limit, limit), newEdgeFinder(s.path, words), newRows(1, words)[0]
	for top := max(from-1, 0); top < to; top += batchRows {
		rows := batch.fill(top, min(top+batchRows, to), top/wordBits, words)
		for r, row := range rows {
			i := top + r
			left := i / wordBits
			clearBits(row, left*wordBits, i+theiler)
			if i >= from {
				at, offset, row, above := stamp(int32(i)), int32(i%wordBits), row[left:], above[left:]
				down, along, diagonal := finder.find(row, above, offset)
				b.columns.across(down, left*wordBits, at, row)
				b.columns.along(i, along, int32(left*wordBits), row)
				b.diagonals.across(diagonal, -int(offset), at, row)
			}
			rows[r], above = above, row
		}
		if err := m.add(area(max(top, from), top+len(rows), n+1)); err != nil {
			return band{}, err
		}
	}
	return b, nil
}
