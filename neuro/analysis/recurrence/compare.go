package recurrence

import "math"

// portable is the path for every processor. The vector paths add the same
// terms in the same order, so all give the same bits.
var portable = path{"portable", [3]comparer{compareEuclidean, compareManhattan, compareSupremum}}

func compareEuclidean(out []uint64, blocks, state []float64, limit float64) {
	for w := range out {
		var keys [wordBits]float64
		for _, q := range state {
			for b, v := range (*[wordBits]float64)(blocks) {
				keys[b] += float64((q - v) * (q - v))
			}
			blocks = blocks[wordBits:]
		}
		out[w] = below(&keys, limit)
	}
}

func compareManhattan(out []uint64, blocks, state []float64, limit float64) {
	for w := range out {
		var keys [wordBits]float64
		for _, q := range state {
			for b, v := range (*[wordBits]float64)(blocks) {
				keys[b] += math.Abs(q - v)
			}
			blocks = blocks[wordBits:]
		}
		out[w] = below(&keys, limit)
	}
}

func compareSupremum(out []uint64, blocks, state []float64, limit float64) {
	for w := range out {
		out[w] = ^uint64(0)
		for _, q := range state {
			var keys [wordBits]float64
			for b, v := range (*[wordBits]float64)(blocks) {
				keys[b] = math.Abs(q - v)
			}
			out[w] &= below(&keys, limit)
			blocks = blocks[wordBits:]
		}
	}
}

// below has no branch: floats that are not negative sort as their bits do.
func below(keys *[wordBits]float64, limit float64) (word uint64) {
	for _, key := range keys {
		word = word>>1 | (math.Float64bits(key)-math.Float64bits(limit))&(1<<63)
	}
	return word
}
