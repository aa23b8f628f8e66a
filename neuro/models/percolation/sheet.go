package percolation

import (
	"math"
	"math/bits"

	"github.com/neurolab-go/neurolab/neuro"
)

// A sheet is a running lattice. Each site is a word, with a bit for each replica.
// Packing replicas, and not neighbouring sites, lets any site read any other.
type sheet struct {
	now, next []uint64
	voters    []voters
	// noise is the chance of a flip, as a binary fraction.
	noise  uint64
	random uint64
}

// voters are the five sites that one reads.
type voters struct {
	neighbours [4]int32
	own        int32
	// invert is −1 where the site's own vote is inhibition, and otherwise 0.
	invert int32
}

func (l Lattice) newSheet(start Start, seed uint64) *sheet {
	side, sites, layers := l.Side, l.Side*l.Side, 1
	if l.Inhibition > 0 {
		layers = 2
	}
	rng := neuro.Rand(seed)
	s := &sheet{now: make([]uint64, layers*sites), next: make([]uint64, layers*sites), noise: uint64(l.Noise*(1<<53)) << 11, random: rng.Uint64()}
	for base := 0; base < layers*sites; base += sites {
		for i := range sites {
			x, y := i%side, i/side
			at := func(dx, dy int) int32 { return int32(base + (y+dy+side)%side*side + (x+dx+side)%side) }
			s.voters = append(s.voters, voters{neighbours: [4]int32{at(-1, 0), at(1, 0), at(0, -1), at(0, 1)}, own: at(0, 0)})
			if start == nil || start(x, y) {
				s.now[base+i] = math.MaxUint64
			}
		}
		// Swapping sources among the chosen links leaves every site four in and four out.
		long := rng.Perm(4 * sites)[:int(math.Round(l.LongAxons*float64(4*sites)))]
		source := func(k int) *int32 { return &s.voters[base+long[k]/4].neighbours[long[k]%4] }
		rng.Shuffle(len(long), func(a, b int) { *source(a), *source(b) = *source(b), *source(a) })
	}
	for _, i := range rng.Perm(sites)[:int(math.Round(l.Inhibition*float64(sites)))] {
		s.voters[i].own, s.voters[i].invert = int32(sites+i), -1
		s.voters[sites+i].own = int32(i)
	}
	return s
}

func (s *sheet) advance(steps int) {
	for range steps {
		s.drawFlips()
		now, next := s.now, s.next[:len(s.voters)]
		for i := range s.voters {
			v := &s.voters[i]
			a, b, c, d := now[v.neighbours[0]], now[v.neighbours[1]], now[v.neighbours[2]], now[v.neighbours[3]]
			e := now[v.own] ^ uint64(v.invert)
			// Two full adders: the count is ones + 2(twos + more).
			sum, twos := a^b^c, a&b|c&(a^b)
			ones, more := sum^d^e, sum&d|e&(sum^d)
			next[i] ^= twos&more | ones&(twos|more)
		}
		s.now, s.next = s.next, s.now
	}
}

// drawFlips sets each bit of s.next with the chance s.noise. Each bit stands for
// a uniform number, drawn digit by digit until it is known to be under or over
// that chance. A digit settles half of those left, so a word needs about eight.
func (s *sheet) drawFlips() {
	random := s.random
	draw := func() uint64 { // wyrand, which is a few instructions and is inlined
		random += 0xa0761d6478bd642f
		high, low := bits.Mul64(random, random^0xe7037ed1a0b428db)
		return high ^ low
	}
	for i := range s.next {
		flips, open, digits := uint64(0), uint64(math.MaxUint64), s.noise
		// Four digits at a time, since the end of this loop cannot be predicted.
		for open != 0 {
			settled := open & draw()
			flips, open = flips|settled&uint64(int64(digits)>>63), open^settled
			settled = open & draw()
			flips, open = flips|settled&uint64(int64(digits<<1)>>63), open^settled
			settled = open & draw()
			flips, open = flips|settled&uint64(int64(digits<<2)>>63), open^settled
			settled = open & draw()
			flips, open = flips|settled&uint64(int64(digits<<3)>>63), open^settled
			digits <<= 4
		}
		s.next[i] = flips
	}
	s.random = random
}

// A tally counts the active sites of each replica.
type tally struct {
	counts [Replicas]float64
	// Byte j of packed[k] counts replica 8j + k, for up to 255 sites.
	packed  [8]uint64
	pending int
}

func (t *tally) add(sites []uint64) {
	for _, word := range sites {
		for k := range t.packed {
			t.packed[k] += word >> k & 0x0101010101010101
		}
		if t.pending++; t.pending == math.MaxUint8 {
			t.flush()
		}
	}
}

func (t *tally) flush() {
	for r := range t.counts {
		t.counts[r] += float64(uint8(t.packed[r%8] >> (r / 8 * 8)))
	}
	t.packed, t.pending = [8]uint64{}, 0
}
