// Package known makes signals whose nature is known: linear noise of several
// kinds, chaos and cycles. It uses none of the code that they are to test.
package known

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
)

// A Signal returns n samples. The seed chooses the noise, or the start.
type Signal func(n int, seed uint64) []float64

// White is Gaussian noise with no memory.
func White(n int, seed uint64) []float64 {
	rng, x := neuro.Rand(seed), make([]float64, n)
	for t := range x {
		x[t] = rng.NormFloat64()
	}
	return x
}

// AR is a noisy rhythm of deviation 1: Gaussian noise through poles of radius 0.95 and a period of 20 samples.
func AR(n int, seed uint64) []float64 {
	const settle = 300
	a, b := 2*0.95*math.Cos(2*math.Pi/20), -0.95*0.95
	x := White(n+settle, seed)
	floats.Scale(math.Sqrt((1+b)*((1-b)*(1-b)-a*a)/(1-b)), x)
	for t := 2; t < len(x); t++ {
		x[t] += a*x[t-1] + b*x[t-2]
	}
	return x[settle:]
}

// Shaped is Gaussian noise with a gain at each frequency, in cycles a sample. It is cut from
// a longer piece, so that its ends do not join up.
func Shaped(gain func(frequency float64) float64) Signal {
	return func(n int, seed uint64) []float64 {
		length := 1
		for length < 4*n {
			length *= 2
		}
		fft := fourier.NewFFT(length)
		z := fft.Coefficients(nil, White(length, seed))
		z[0] = 0
		for k := 1; k < len(z); k++ {
			z[k] *= complex(gain(fft.Freq(k)), 0)
		}
		x := fft.Sequence(nil, z)
		floats.Scale(1/stat.StdDev(x, nil), x)
		return x[:n]
	}
}

// Pink has a power of 1/f.
func Pink(n int, seed uint64) []float64 {
	return Shaped(func(f float64) float64 { return 1 / math.Sqrt(f) })(n, seed)
}

// Passed is pink noise after a band-pass with the gain of an eighth-order Butterworth filter.
func Passed(low, high float64) Signal {
	return Shaped(func(f float64) float64 { return 1 / math.Sqrt(f) / (1 + math.Pow((f*f-low*high)/(f*(high-low)), 8)) })
}

// Through applies a function to each sample.
func (s Signal) Through(f func(float64) float64) Signal {
	return func(n int, seed uint64) []float64 {
		x := s(n, seed)
		for t, v := range x {
			x[t] = f(v)
		}
		return x
	}
}

// Lacking makes a share of the samples missing, at random.
func (s Signal) Lacking(share float64) Signal {
	return func(n int, seed uint64) []float64 {
		x, rng := s(n, seed), neuro.Rand(neuro.Seed(seed, 1))
		for t := range x {
			if rng.Float64() < share {
				x[t] = math.NaN()
			}
		}
		return x
	}
}

// Noisy adds white noise, as a share of the signal's deviation.
func (s Signal) Noisy(share float64) Signal {
	return func(n int, seed uint64) []float64 {
		x := s(n, seed)
		floats.AddScaled(x, share*stat.StdDev(x, nil), White(n, neuro.Seed(seed, 2)))
		return x
	}
}

// Sine has this period, in samples, and a random phase.
func Sine(period float64) Signal {
	return func(n int, seed uint64) []float64 {
		x, phase := make([]float64, n), neuro.Rand(seed).Float64()
		for t := range x {
			x[t] = math.Sin(2 * math.Pi * (float64(t)/period + phase))
		}
		return x
	}
}
