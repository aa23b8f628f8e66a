package recurrence

import (
	"math/bits"
	"runtime"
	"sync/atomic"

	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A census counts the pairs of finite states that are at least gap samples apart.
//
// A count does not depend on the order of the states, so it sorts them by one
// coordinate. The states that can be near to one then lie in a short stretch.
// The pairs that are too close in time are counted on their own, and taken off.
type census struct {
	inTime, sorted *space
	gap            int
	// all is the number of pairs, at any distance.
	all int64
	// ends[b] is the number of states in the bins up to b.
	ends [bins]int32
}

// States are sorted only as far as bins of 64 steps of the grid.
const (
	binShift = 6
	bins     = 1 << 16 >> binShift
)

func bin(step int) int { return min((step+1<<15)>>binShift, bins-1) }

func newCensus(s *space, theiler int) *census {
	c, order := &census{inTime: s, gap: min(max(theiler, 1), len(s.order))}, newOrder(len(s.finite))
	for _, i := range s.finite {
		c.ends[bin(c.step(i))]++
	}
	start := int32(0)
	for b, count := range c.ends {
		c.ends[b], start = start, start+count
	}
	for _, i := range s.finite {
		end := &c.ends[bin(c.step(i))]
		order[*end] = i
		*end++
	}
	c.sorted, c.all = s.reordered(order), pairsApart(s.finite, c.gap)
	return c
}

func (c *census) step(sample int32) int {
	g := c.inTime.grid
	return int(g.cells[int(sample)*g.dim+g.widest])
}

func pairsApart(states []int32, gap int) (pairs int64) {
	earlier := 0
	for _, j := range states {
		for int(j-states[earlier]) >= gap {
			earlier++
		}
		pairs += int64(earlier)
	}
	return pairs
}

// A strip is the cells of a space with i < j < end(i). end never falls.
type strip struct {
	*space
	end func(i int) int
}

// words returns the extent of the batch that starts at row top.
func (s strip) words(top int) (bottom, left, right int) {
	bottom = min(top+batchRows, len(s.order))
	return bottom, top / wordBits, (min(s.end(bottom-1), len(s.order))-1)/wordBits + 1
}

func (s strip) work() (words int64) {
	for top := 0; top < len(s.order); top += batchRows {
		_, left, right := s.words(top)
		words += int64(right - left)
	}
	return words
}

// eachRow calls visit with each row, from the word that holds its main
// diagonal. Every core gets a batch and a visit of its own from start.
func (s strip) eachRow(m *meter, start func(worker int) (b *batch, visit func(i int, row []uint64))) error {
	var next atomic.Int64
	_, err := sweep.Map(m.quiet, workersFor(len(s.order)), func(worker int) (none struct{}, err error) {
		b, visit := start(worker)
		for err == nil {
			top := int(next.Add(batchRows)) - batchRows
			if top >= len(s.order) {
				break
			}
			bottom, left, right := s.words(top)
			for r, row := range b.fill(top, bottom, left, right) {
				clearBits(row, left*wordBits, top+r+1)
				clearBits(row[:right], s.end(top+r), len(s.order))
				visit(top+r, row[left:right])
			}
			err = m.add(int64(right - left))
		}
		return none, err
	})
	return err
}

func workersFor(n int) int { return min(runtime.GOMAXPROCS(0), n/1024+1) }

// A haul is what a pass over the pairs finds.
type haul struct {
	// under counts the keys below the bracket, and inside those within it.
	under, inside int64
	// excluded counts the keys below it whose pairs are too close in time.
	excluded int64
	// keys lists those inside, or is shorter if there was no room.
	keys []float64
}

// pass counts the keys below low, and lists those from low to below high, of
// which it has room for about so many. share is the part of the time left that
// a pass takes, given the part of the plot that it visits.
func (c *census) pass(m *meter, share func(visited float64) float64, low, high float64, room int) (haul, error) {
	return c.count(m, share, c.near(high), 1, low, high, room)
}

// near returns a strip of the sorted states that holds every pair whose key is below limit.
func (c *census) near(limit float64) strip {
	s := c.sorted
	_, possible := s.grid.limits(limit, limit)
	reach := s.grid.reach(possible) + 1<<binShift
	return strip{s, func(i int) int { return int(c.ends[bin(c.step(s.order[i])&^(1<<binShift-1)+reach)]) }}
}

// count is a pass over a strip that holds a part of all the pairs.
func (c *census) count(m *meter, share func(visited float64) float64, s strip, part, low, high float64, room int) (haul, error) {
	window := strip{c.inTime, func(i int) int { return i + c.gap }}
	work := s.work()
	if c.gap > 1 {
		work += window.work()
	}
	n := float64(len(c.inTime.order))
	m.begin(share(min(float64(work)*batchRows*wordBits/(n*n/2), 1)), work)

	found, err := c.gather(m, s, low, high, room)
	if err != nil || c.gap == 1 {
		return found, err
	}
	excluded, err := c.gather(m, window, low, low, 0)
	found.excluded = int64(part * float64(excluded.under))
	found.under -= found.excluded
	return found, err
}

func (c *census) gather(m *meter, s strip, low, high float64, room int) (haul, error) {
	workers := make([]*collector, workersFor(len(s.order)))
	err := s.eachRow(m, func(worker int) (*batch, func(int, []uint64)) {
		w := &collector{batch: s.newBatch(low, high), gap: int32(c.gap), room: 2 * room}
		if workers[worker] = w; low < high {
			w.keys, w.settle = make([]float64, 0, room/len(workers)+len(w.waiting)), w.collect
		}
		return w.batch, func(_ int, row []uint64) { w.under += ones(row) }
	})
	if err != nil {
		return haul{}, err
	}
	sum := workers[0]
	sum.flush()
	for _, w := range workers[1:] {
		w.flush()
		sum.under, sum.inside, sum.keys = sum.under+w.under, sum.inside+w.inside, append(sum.keys, w.keys...)
	}
	return sum.haul, nil
}

func ones(row []uint64) int64 {
	count := 0
	for _, word := range row {
		count += bits.OnesCount64(word)
	}
	return int64(count)
}
