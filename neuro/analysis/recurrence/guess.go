package recurrence

import (
	"math"
	"math/bits"

	"github.com/neurolab-go/neurolab/neuro"
)

// A bracket probably holds the key of some rank. It affects only speed.
type bracket struct {
	low, middle, high float64
	// inside is about how many keys lie from low to below high.
	inside int64
	// tied is whether many of them equal middle, as in quantised data.
	tied bool
}

// sigmas is half the width of a bracket, in standard errors.
const sigmas = 3.3

// guess brackets the key from a small sample of the pairs, and then more closely from a large one.
func (s *search) guess() (bracket, error) {
	rng, states := neuro.Rand(0), append(newOrder(len(s.inTime.finite))[:0], s.inTime.finite...)
	n, q := len(states), float64(s.rank)/float64(s.all)
	keys := make([]float64, 0, n+256)
	for range cap(keys) {
		if i, j := int(states[rng.IntN(n)]), int(states[rng.IntN(n)]); max(i-j, j-i) >= s.gap {
			keys = append(keys, s.inTime.metric.key(s.inTime.state(i), s.inTime.state(j)))
		}
	}
	wide := bracket{high: math.Inf(1), inside: s.all}.narrowed(haul{keys: keys}, q, float64(len(keys)), s.all)

	// A pair of the large sample costs little unless its key is listed. The
	// bracket shrinks with the root of the sample, and this size balances the two.
	listed, pairs := float64(wide.inside)/float64(s.all), float64(n)*float64(n-1)/2
	size := min(math.Pow(sigmas*math.Sqrt(q*(1-q))*pairs/(listed+0.01), 2.0/3), float64(s.room)/listed)
	words := int(size/float64(n)/wordBits + 1)
	if words*wordBits > n/4 || listed*float64(n*wordBits/2) > float64(s.room) {
		return wide, nil
	}
	// Each state meets its neighbours in a shuffled order, so all have about as many pairs in the sample.
	rng.Shuffle(n, func(i, j int) { states[i], states[j] = states[j], states[i] })
	sample := strip{s.inTime.reordered(states), func(i int) int { return min((i/wordBits+words)*wordBits, n) }}
	size = 0
	for i := range n {
		size += float64(sample.end(i) - i - 1)
	}
	part := size / pairs
	h, err := s.count(s.meter, s.share(3), sample, part, wide.low, wide.high, int(1.25*listed*size)+64)
	if err != nil || h.inside > int64(len(h.keys)) {
		return wide, err
	}
	return wide.narrowed(h, q, part*float64(s.all), s.all), nil
}

// narrowed returns the bracket for quantile q of all the keys, given what a sample of some size has in b.
func (b bracket) narrowed(h haul, q, size float64, all int64) bracket {
	if len(h.keys) == 0 {
		return b
	}
	at, margin := q*size-float64(h.under), sigmas*math.Sqrt(q*(1-q)*size+float64(h.excluded))+1
	b.middle = nth(h.keys, min(max(int(at), 0), len(h.keys)-1))
	if k := int(at - margin); k > 0 && k < len(h.keys) {
		b.low = nth(h.keys, k)
	}
	if k := int(at + margin); k >= 0 && k < len(h.keys) {
		b.high = min(above(nth(h.keys, k)), b.high)
	}
	inside, ties := 0, 0
	for _, key := range h.keys {
		if keyBits(key)-keyBits(b.low) < keyBits(b.high)-keyBits(b.low) {
			inside++
		}
		if key == b.middle {
			ties++
		}
	}
	b.inside, b.tied = int64(float64(all)*min(float64(inside+2)/size, 1)), ties > 1 && ties > inside/8
	return b
}

// nth returns the key that sorting would put at k. It deals the keys into
// buckets by their bits, and goes on with the bucket that holds k.
func nth(keys []float64, k int) float64 {
	const bucketBits = 8
	for {
		least, most := keyBits(keys[0]), keyBits(keys[0])
		for _, key := range keys {
			least, most = min(least, keyBits(key)), max(most, keyBits(key))
		}
		if least == most {
			return keys[0]
		}
		var counts [1 << bucketBits]int
		shift := uint(max(bits.Len64(most-least)-bucketBits, 0)) & 63
		for _, key := range keys {
			counts[uint8((keyBits(key)-least)>>shift)]++
		}
		bucket := uint64(0)
		for ; k >= counts[bucket]; bucket++ {
			k -= counts[bucket]
		}
		kept := make([]float64, 0, counts[bucket])
		for _, key := range keys {
			if (keyBits(key)-least)>>shift == bucket {
				kept = append(kept, key)
			}
		}
		keys = kept
	}
}
