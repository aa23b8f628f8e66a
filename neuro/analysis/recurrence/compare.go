package recurrence

import "math"

// A comparer sets bit b of out[w] where the key from state to state 64w+b of
// blocks is below limit. It need not handle NaN. The vector paths add the same
// terms in the same order, so all give the same bits.
type comparer func(out []uint64, blocks, state []float64, limit float64)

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
		var keys [wordBits]float64
		for _, q := range state {
			for b, v := range (*[wordBits]float64)(blocks) {
				// On bits, max needs no care for NaN, and no branch.
				keys[b] = math.Float64frombits(max(math.Float64bits(keys[b]), math.Float64bits(q-v)&^(1<<63)))
			}
			blocks = blocks[wordBits:]
		}
		out[w] = below(&keys, limit)
	}
}

// below has no branch: floats that are not negative sort as their bits do.
func below(keys *[wordBits]float64, limit float64) (word uint64) {
	for _, key := range keys {
		word = word>>1 | (math.Float64bits(key)-math.Float64bits(limit))&(1<<63)
	}
	return word
}
