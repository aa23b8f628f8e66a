package recurrence

import (
	"math/bits"
	"slices"
)

// A collector settles doubts by counting their keys, or keeping them. It lets
// pairs wait until there are many, as short loops cost more than their keys do.
type collector struct {
	*batch
	haul
	gap     int32
	room    int
	waiting [512]pair
	n       int
}

func (c *collector) collect(i int, _ []uint64, left int, doubts []doubt) {
	own, n := c.order[i], c.n
	for _, d := range doubts {
		w := left + d.word
		open := d.bits & c.valid[w]
		if w == i/wordBits {
			open &= ^uint64(1) << (i % wordBits)
		}
		if n > len(c.waiting)-wordBits-2 {
			c.n = n
			c.flush()
			n = 0
		}
		// Two are written at a time, wanted or not: most words have no more.
		samples, at := (*[wordBits]int32)(c.order[w*wordBits:(w+1)*wordBits]), n
		for n += bits.OnesCount64(open); at < n; at += 2 {
			c.waiting[at], open = pair{own, samples[bits.TrailingZeros64(open|1<<63)]}, open&(open-1)
			c.waiting[at+1], open = pair{own, samples[bits.TrailingZeros64(open|1<<63)]}, open&(open-1)
		}
	}
	c.n = n
}

// flush finds the keys of the pairs that are waiting.
func (c *collector) flush() {
	pairs, from := c.waiting[:c.n], min(len(c.keys), c.room)
	keys := slices.Grow(c.keys[:from], c.n)[:from+c.n]
	c.metric.keys(keys[from:], c.x.Data, c.grid.dim, pairs)
	// On bits, each test is a number, and needs no branch.
	low, high, kept, under := keyBits(c.low), keyBits(c.high), from, uint64(0)
	for k, key := range keys[from:] {
		below := (keyBits(key) - low) >> 63
		under += below
		keys[kept] = key
		if apart := pairs[k].j - pairs[k].i; max(apart, -apart) >= c.gap {
			kept += int((keyBits(key)-high)>>63 - below)
		}
	}
	c.keys, c.under, c.inside, c.n = keys[:kept], c.under+int64(under), c.inside+int64(kept-from), 0
}
