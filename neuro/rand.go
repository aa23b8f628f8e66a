package neuro

import "math/rand/v2"

// Seed derives the seed of one stream from a parent seed. Give each run of a
// sweep the stream of its own index, and the result cannot depend on which
// core took which run.
func Seed(seed uint64, stream int) uint64 {
	return scramble(scramble(seed) + uint64(stream))
}

// Rand returns the generator for a seed. Neighbouring seeds give unrelated numbers.
func Rand(seed uint64) *rand.Rand {
	return rand.New(rand.NewPCG(scramble(seed), Seed(seed, -1)))
}

// scramble is SplitMix64's output function (doi:10.1145/2660193.2660195).
func scramble(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
