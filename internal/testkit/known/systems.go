package known

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro"
)

// The accepted largest exponents, for each step of a map or unit of a flow's time.
const (
	HenonExponent       = 0.419
	LorenzExponent      = 0.906
	RosslerExponent     = 0.0714
	MackeyGlassExponent = 0.0052
)

// settled returns n values of next, after the start has been forgotten.
func settled(n int, next func() float64) []float64 {
	const forgotten = 3000
	x := make([]float64, n+forgotten)
	for t := range x {
		x[t] = next()
	}
	return x[forgotten:]
}

// Henon is the x of Hénon's map, at a = 1.4 and b = 0.3.
func Henon(n int, seed uint64) []float64 {
	x, y := 0.1*neuro.Rand(seed).Float64(), 0.0
	return settled(n, func() float64 {
		x, y = 1-1.4*x*x+y, 0.3*x
		return x
	})
}

// Logistic is the map x → r x (1 − x).
func Logistic(r float64) Signal {
	return func(n int, seed uint64) []float64 {
		x := 0.1 + 0.8*neuro.Rand(seed).Float64()
		return settled(n, func() float64 {
			x = r * x * (1 - x)
			return x
		})
	}
}

type vector [3]float64

func (v vector) plus(h float64, d vector) vector {
	return vector{v[0] + h*d[0], v[1] + h*d[1], v[2] + h*d[2]}
}

// flow samples the first variable, integrating by Runge and Kutta's method in steps of at most h.
func flow(slope func(vector) vector, every, h float64) Signal {
	steps := math.Ceil(every / h)
	h = every / steps
	return func(n int, seed uint64) []float64 {
		v := vector{1 + neuro.Rand(seed).Float64(), 1, 1}
		step := func() {
			a := slope(v)
			b := slope(v.plus(h/2, a))
			c := slope(v.plus(h/2, b))
			v = v.plus(h/6, a).plus(h/3, b).plus(h/3, c).plus(h/6, slope(v.plus(h, c)))
		}
		for range 20_000 {
			step()
		}
		return settled(n, func() float64 {
			for range int(steps) {
				step()
			}
			return v[0]
		})
	}
}

// Lorenz is chaotic at ρ = 28, and periodic at 160. It is sampled at this interval.
func Lorenz(rho, every float64) Signal {
	return flow(func(v vector) vector { return vector{10 * (v[1] - v[0]), v[0]*(rho-v[2]) - v[1], v[0]*v[1] - 8*v[2]/3} }, every, 0.005)
}

// Rossler has a = b = 0.2. It is chaotic at c = 5.7, and has a cycle of two turns at 3.5.
func Rossler(c, every float64) Signal {
	return flow(func(v vector) vector { return vector{-v[1] - v[2], v[0] + 0.2*v[1], 0.2 + v[2]*(v[0]-c)} }, every, 0.05)
}

// MackeyGlass has a delay of 17, and is sampled at this whole interval.
func MackeyGlass(every int) Signal {
	const perUnit = 20
	return func(n int, seed uint64) []float64 {
		past, at := make([]float64, 17*perUnit), 0
		x := 0.8 + 0.4*neuro.Rand(seed).Float64()
		for i := range past {
			past[i] = x
		}
		drive := func(i int) float64 { return 0.2 * past[i%len(past)] / (1 + math.Pow(past[i%len(past)], 10)) }
		return settled(n, func() float64 {
			for range every * perUnit { // the trapezoid rule
				next := (x*(1-0.05/perUnit) + (drive(at)+drive(at+1))/2/perUnit) / (1 + 0.05/perUnit)
				past[at], x, at = x, next, (at+1)%len(past)
			}
			return x
		})
	}
}
