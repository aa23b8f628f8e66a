package recurrence

import (
	"math"
	"math/bits"
)

// portable is the path for every processor. The vector paths add the same
// terms in the same order, so all give the same bits.
var portable = path{"portable", [3]comparer{compareEuclidean, compareManhattan, compareSupremum}, positions}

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

// positions writes four at a time, wanted or not, which spares
// a branch that no processor can predict.
func positions(buf []int32, words []uint64) (n int) {
	for w, word := range words {
		base, at := int32(w*wordBits), n
		n += bits.OnesCount64(word)
		for {
			out := (*[4]int32)(buf[at:])
			out[0], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			out[1], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			out[2], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			out[3], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			if at += 4; word == 0 {
				break
			}
		}
	}
	return n
}
