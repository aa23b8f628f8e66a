package entropy

import (
	"context"
	"math/bits"

	"github.com/neurolab-go/neurolab/neuro/internal/order"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A matcher compares one template with 64 others in a few instructions.
//
// The samples that match a given one are a range of the sorted series. So for a tile of
// templates it tabulates, as bits, which samples are among the k smallest, and the exclusive
// or of two entries is that range. Template b·tileWords + w of the tile is bit b of word w,
// which puts the template's next sample in the next word, and needs no shifting.
type matcher struct {
	m int
	// sorted has the places of the known samples. Those from low[t] to high[t]−1 of it match sample t.
	sorted, low, high []int32
	// whole says whether a template of m + 1 known samples starts at each place.
	whole []bool
}

const (
	tileWords = 8
	tileSize  = 64 * tileWords
)

func newMatcher(x []float64, m int, r float64) *matcher {
	c := &matcher{m: m, sorted: order.Of(x), low: make([]int32, len(x)), high: make([]int32, len(x)), whole: make([]bool, len(x))}
	values := make([]float64, len(c.sorted))
	for k, t := range c.sorted {
		values[k] = x[t]
	}
	low, high := 0, 0
	for k, v := range values {
		for v-values[low] >= r {
			low++
		}
		for high < len(values) && values[high]-v < r {
			high++
		}
		c.low[c.sorted[k]], c.high[c.sorted[k]] = int32(low), int32(high)
	}
	for from, to := range series.Stretches(x) {
		for t := from; t+m < to; t++ {
			c.whole[t] = true
		}
	}
	return c
}

func (c *matcher) count(ctx context.Context) (total Matches, err error) {
	tiles := (len(c.whole) + tileSize - 1) / tileSize
	t := &tile{matcher: c, table: make([]uint64, (tileSize+c.m+1)*(tileWords+c.m)), entry: make([]int32, len(c.sorted)+1)}
	for k := range tiles {
		from, to := k*tileSize, min((k+1)*tileSize, len(c.whole))
		self := t.load(from)
		before, among := t.compare(0, from), t.compare(from, to)
		total.A += before.A + (among.A-self)/2
		total.B += before.B + (among.B-self)/2
		if err := sweep.Report(ctx, (k+1)*(k+1), tiles*tiles); err != nil {
			return Matches{}, err
		}
	}
	return total, nil
}

type tile struct {
	*matcher
	// table has an entry of tileWords + m words for each of the tile's samples, in order of size.
	table []uint64
	// entry[k] is where the entry for the k smallest samples of the whole series starts.
	entry  []int32
	starts [tileWords]uint64
}

// load tabulates the tile that starts at a place, and returns how many whole templates it has.
func (t *tile) load(from int) (templates int64) {
	width, at := tileWords+t.m, 0
	t.starts = [tileWords]uint64{}
	for k, place := range t.sorted {
		if j := int(place) - from; uint(j) < uint(tileSize+t.m) {
			next := t.table[at+width:][:width]
			copy(next, t.table[at:])
			for b, w := j/tileWords, j%tileWords; b >= 0 && w < width; b, w = b-1, w+tileWords {
				next[w] |= 1 << b
			}
			if at += width; j < tileSize && t.whole[place] {
				t.starts[j%tileWords] |= 1 << (j / tileWords)
				templates++
			}
		}
		t.entry[k+1] = int32(at)
	}
	return templates
}

// compare counts the matches of the tile's templates with those that start from one place up to another.
func (t *tile) compare(from, to int) Matches {
	var a, b int
	table, entry, lows, highs := t.table, t.entry, t.low, t.high
	for i := from; i < to; i++ {
		if !t.whole[i] {
			continue
		}
		// Eight named words stay in registers, where an array would not.
		s := &t.starts
		w0, w1, w2, w3, w4, w5, w6, w7 := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
		for k := 0; k <= t.m; k++ {
			if k == t.m {
				b += ones(w0, w1, w2, w3) + ones(w4, w5, w6, w7)
			}
			low, high := (*[tileWords]uint64)(table[int(entry[lows[i+k]])+k:]), (*[tileWords]uint64)(table[int(entry[highs[i+k]])+k:])
			w0, w1, w2, w3 = w0&(low[0]^high[0]), w1&(low[1]^high[1]), w2&(low[2]^high[2]), w3&(low[3]^high[3])
			w4, w5, w6, w7 = w4&(low[4]^high[4]), w5&(low[5]^high[5]), w6&(low[6]^high[6]), w7&(low[7]^high[7])
		}
		a += ones(w0, w1, w2, w3) + ones(w4, w5, w6, w7)
	}
	return Matches{A: int64(a), B: int64(b)}
}

func ones(a, b, c, d uint64) int {
	return bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d)
}
