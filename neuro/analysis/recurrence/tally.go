package recurrence

import "slices"

type histogram []int64

func (h *histogram) add(length int, count int64) {
	if length >= len(*h) {
		*h = append(*h, make([]int64, length+1-len(*h))...)
	}
	(*h)[length] += count
}

func (h *histogram) merge(other histogram, times int64) {
	for length, count := range slices.Backward(other) { // so that h grows once
		if count > 0 && length > 0 {
			h.add(length, times*count)
		}
	}
}

// shortRun is the length from which runs are too rare to be worth a quick count.
const shortRun = 4096

// A tally measures the runs along a family of tracks: the columns, or the
// diagonals. It hears only of edges, where a track changes colour.
type tally struct {
	// runs holds the white (0) and the black (1) runs that lie between two edges.
	runs [2]histogram
	// short holds more of them, at twice the length plus the colour, until flush.
	short []int64
	// last is the stamp of each track's latest edge, less the colour that began
	// there, or 0 if it has had none. So the next edge's stamp, less this, is an
	// index into short, or lies beyond it. first is the stamp of the earliest
	// edge, plus the colour that ended there.
	last, first []int32
}

func stamp(place int32) int32 { return 2 * (place + shortRun + 1) }

func newTally(tracks int) *tally {
	return &tally{short: make([]int64, 2*min(tracks+1, shortRun)), last: make([]int32, tracks), first: make([]int32, tracks)}
}

// edge ends a run of one colour just before the place with that stamp.
func (t *tally) edge(track int, at, colour int32) {
	if last := t.last[track]; last > 0 {
		t.count((at-last)&^1 + colour)
	} else {
		t.first[track] = at + colour
	}
	t.last[track] = at - 1 + colour
}

func (t *tally) count(run int32) {
	if int(run) < len(t.short) {
		t.short[run]++
	} else {
		t.runs[run&1].add(int(run/2), 1)
	}
}

// across takes the edges at one place, on the tracks shift + each of columns.
func (t *tally) across(columns []int32, shift int, at int32, row []uint64) {
	for {
		if columns = columns[endShortRuns(t.short, t.last, columns, shift, at):]; len(columns) == 0 {
			return
		}
		t.edge(shift+int(columns[0]), at, ended(row, columns[0]))
		columns = columns[1:]
	}
}

// endShortRuns returns the number of edges that it took before a long run, or
// a track's first. With no call in the loop, all that it needs stays in registers.
//
//go:noinline
func endShortRuns(short []int64, last, columns []int32, shift int, at int32) int {
	for k, j := range columns {
		latest := &last[shift+int(j)]
		run := uint(uint32(at - *latest))
		if run >= uint(len(short)) {
			return k
		}
		short[run]++
		*latest = at - 1 + int32(run&1)
	}
	return len(columns)
}

// along takes the edges of one track, at the places shift + each of columns.
func (t *tally) along(track int, columns []int32, shift int32, row []uint64) {
	if len(columns) == 0 {
		return
	}
	colour, end := ended(row, columns[0]), columns[len(columns)-1]
	t.edge(track, stamp(shift+columns[0]), colour)
	for k := 1; ; k++ {
		if k = countShortRuns(t.short, columns, k, colour); k == len(columns) {
			break
		}
		t.count(2*(columns[k]-columns[k-1]) + (colour+int32(k))&1)
	}
	t.last[track] = stamp(shift+end) - 1 + ended(row, end)
}

// countShortRuns counts the runs that end at edge k and later, and returns the
// edge that ends a long one. The colour is that which ends at edge 0.
//
//go:noinline
func countShortRuns(short []int64, edges []int32, k int, colour int32) int {
	from := edges[k-1]
	colour = (colour + int32(k)) & 1
	for m, to := range edges[k:] {
		run := uint(uint32(2*(to-from) + colour))
		if run >= uint(len(short)) {
			return k + m
		}
		short[run]++
		from, colour = to, colour^1
	}
	return len(edges)
}

// ended is the colour that ends at an edge: the opposite of the cell there.
func ended(row []uint64, column int32) int32 { return int32(^row[column>>6] >> (column & 63) & 1) }

// extend adds the tally of the next stretch of the same tracks.
func (t *tally) extend(next *tally) {
	next.flush()
	for colour, runs := range next.runs {
		t.runs[colour].merge(runs, 1)
	}
	for track, first := range next.first {
		if first > 0 {
			t.edge(track, first&^1, first&1)
			t.last[track] = next.last[track]
		}
	}
}

func (t *tally) flush() {
	for run, count := range slices.Backward(t.short) {
		if count > 0 {
			t.runs[run&1].add(run/2, count)
		}
	}
	clear(t.short)
}
