package events_test

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
)

const rate = 128

// A noise makes n samples, of any size.
type noise func(rng *rand.Rand, n int) []float64

func standard(v []float64) []float64 {
	mean, deviation := stat.MeanStdDev(v, nil)
	floats.AddConst(-mean, v)
	floats.Scale(1/deviation, v)
	return v
}

// resonance is AR(2) noise with its poles at a radius and a frequency.
func resonance(radius, hertz float64) noise {
	return func(rng *rand.Rand, n int) []float64 {
		v := make([]float64, n+1000)
		for t := 2; t < len(v); t++ {
			v[t] = 2*radius*math.Cos(2*math.Pi*hertz/rate)*v[t-1] - radius*radius*v[t-2] + rng.NormFloat64()
		}
		return standard(v[1000:])
	}
}

// coloured has power that falls as 1/f to some exponent, above 0.3 Hz.
func coloured(exponent float64) noise {
	return func(rng *rand.Rand, n int) []float64 {
		size := 1 << int(math.Ceil(math.Log2(float64(n))))
		terms := make([]complex128, size/2+1)
		for k := range terms {
			amplitude := math.Pow(max(float64(k)*rate/float64(size), 0.3), -exponent/2)
			terms[k] = complex(amplitude*rng.NormFloat64(), amplitude*rng.NormFloat64())
		}
		return standard(fourier.NewFFT(size).Sequence(nil, terms)[:n])
	}
}

// eeg is 1/f noise, and as much narrow-band alpha, which waxes and wanes by itself.
func eeg(rng *rand.Rand, n int) []float64 {
	v := coloured(1)(rng, n)
	floats.Add(v, resonance(0.98, 10)(rng, n))
	return standard(v)
}

// swelling is 1/f noise, and a 10 Hz tone whose size swings slowly by 80%.
func swelling(rng *rand.Rand, n int) []float64 {
	v, phase := coloured(1)(rng, n), 0.0
	for t := range v {
		phase += 2 * math.Pi * (0.13 + rng.NormFloat64()) / rate
		v[t] += 1.5 * (1 + 0.8*math.Sin(phase)) * math.Sin(2*math.Pi*10*float64(t)/rate)
	}
	return standard(v)
}

// A plan says what bursts to add to noise whose deviation is 1.
type plan struct {
	// size is a tone's amplitude. With no frequency, it multiplies the noise instead.
	size, hertz, length float64
	// gap is the mean quiet time.
	gap float64
	// tapered bursts have a Hann window. Mixed ones vary in frequency, size and length.
	tapered, mixed bool
}

// make returns a signal with a burst after each gap but the last, and those bursts.
func (p plan) make(rng *rand.Rand, background noise, gaps []float64) (*neuro.Trajectory, []events.Event) {
	var planted []events.Event
	now := 0.0
	for _, gap := range gaps {
		e := events.Event{Onset: now + gap, Duration: p.length}
		if p.mixed {
			e.Duration *= 0.5 + 2*rng.Float64()
		}
		planted, now = append(planted, e), e.End()
	}
	x := neuro.FromSeries("x", background(rng, int((now+p.gap)*rate)))
	x.Rate = rate
	for _, e := range planted {
		size, hertz, phase := p.size, p.hertz, 2*math.Pi*rng.Float64()
		if p.mixed {
			size, hertz = size*(1+3*rng.Float64()), hertz*math.Pow(10, rng.Float64())
		}
		for t := int(e.Onset*rate) + 1; t < int(e.End()*rate); t++ {
			age, height := float64(t)/rate-e.Onset, size
			if p.tapered {
				height *= math.Pow(math.Sin(math.Pi*age/e.Duration), 2)
			}
			if hertz == 0 {
				x.Data[t] *= height
			} else {
				x.Data[t] += height * math.Sin(phase+2*math.Pi*hertz*age)
			}
		}
	}
	return x, planted
}
