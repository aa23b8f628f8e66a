package lyapunov

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// leastClimb is the shortest straight climb that counts, in ln distance. Smooth noise
// parts as a power of time, which looks straight for less.
const leastClimb = 1.2

// straight returns the stretch that climbs the most while each third of it keeps
// the slope of the whole. The curve is first averaged over so many points, against ripples.
func straight(curve []float64, width int) (from, to int, found bool) {
	// A long climb can afford to be strict, and so leave out where it starts to bend.
	if from, to, found = straightWithin(curve, width, 0.03, 2*leastClimb); found {
		return from, to, true
	}
	return straightWithin(curve, width, 0.15, leastClimb)
}

func straightWithin(curve []float64, width int, leeway, least float64) (from, to int, found bool) {
	half, sums := width/2, floats.CumSum(make([]float64, len(curve)+1), append([]float64{0}, curve...))
	smooth := func(k int) float64 { return (sums[k+half+1] - sums[k-half]) / float64(2*half+1) }
	best, step := least, max(width/8, len(curve)/400, 1)
	for a := half; a+half < len(curve); a += step {
		for third := max(width/3, 1); a+3*third+half < len(curve); third += max(step/3, 1) {
			climb, even := smooth(a+3*third)-smooth(a), true
			for k := a; k < a+3*third; k += third {
				even = even && math.Abs(3*(smooth(k+third)-smooth(k))-climb) <= leeway*climb
			}
			if even && climb > best {
				from, to, found, best = a, a+3*third, true, climb
			}
		}
	}
	return from, to, found
}
