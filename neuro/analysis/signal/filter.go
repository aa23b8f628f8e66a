package signal

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Band is a Butterworth band-pass filter.
type Band struct {
	// Low and High are the frequencies at which one pass halves the power.
	Low, High float64
	// Order is that of the low-pass prototype, so there are twice as many
	// poles. 0 means 4.
	Order int
	// Predict extends the ends by linear prediction, for four cycles of Low, in
	// place of reflection. Reflecting a strong tone outside the band, such as
	// mains hum, makes a step, and so a slow swing at each end.
	Predict bool
}

// Filter runs the filter forwards and then backwards, which shifts no phase and
// squares the gain. Each stretch is first extended at both ends, by
// 3(2·Order + 1) samples of odd reflection, unless Predict is set. A stretch
// no longer than that becomes missing, and it is an error if all of them do.
func (b Band) Filter(x *neuro.Trajectory) (*neuro.Trajectory, error) {
	if err := param.AtLeast("the number of samples", x.Len(), 1); err != nil {
		return nil, err
	}
	sections, err := b.design(1 / x.Interval())
	if err != nil {
		return nil, err
	}
	y, pad, longest := blank(x, x.Names, x.Units), 3*(2*len(sections)+1), 0
	for c := range x.Width() {
		values := x.Channel(c)
		for from, to := range series.Stretches(values) {
			if longest = max(longest, to-from); to-from <= pad {
				continue
			}
			extend, added := reflected, pad
			if b.Predict {
				extend, added = continued, int(min(4/(b.Low*x.Interval()), 4*float64(to-from)))
			}
			padded := extend(values[from:to], added)
			for range 2 {
				// A band-pass blocks a constant, so this starts it in its steady state.
				floats.AddConst(-padded[0], padded)
				for _, s := range sections {
					s.apply(padded)
				}
				slices.Reverse(padded)
			}
			store(y, c, from, padded[added:len(padded)-added])
		}
	}
	if longest <= pad {
		return nil, fmt.Errorf("the longest stretch without a gap has %d samples; a filter of order %d needs more than %d", longest, len(sections), pad)
	}
	return y, nil
}

func reflected(values []float64, pad int) []float64 {
	last := len(values) - 1
	padded := make([]float64, len(values)+2*pad)
	copy(padded[pad:], values)
	for k := 1; k <= pad; k++ {
		padded[pad-k] = 2*values[0] - values[k]
		padded[pad+last+k] = 2*values[last] - values[last-k]
	}
	return padded
}

// A section is gain·(1 − z⁻²) / (1 + a1·z⁻¹ + a2·z⁻²).
type section struct{ gain, a1, a2 float64 }

func (s section) apply(values []float64) {
	var z1, z2 float64
	for i, v := range values {
		y := s.gain*v + z1
		z1, z2 = z2-s.a1*y, -s.gain*v-s.a2*y
		values[i] = y
	}
}

// design moves the prototype's poles to the band, and then to the z plane by
// the bilinear transform.
func (b Band) design(rate float64) ([]section, error) {
	order := cmp.Or(b.Order, 4)
	if err := cmp.Or(param.Between("the filter's order", order, 1, 20), param.Positive("the band's low edge", b.Low)); err != nil {
		return nil, err
	}
	if inside := b.Low < b.High && b.High < rate/2; !inside {
		return nil, fmt.Errorf("the band's high edge is %g; it must be above the low edge, %g, and below half the sampling rate, %g", b.High, b.Low, rate/2)
	}
	low, high := math.Tan(math.Pi*b.Low/rate), math.Tan(math.Pi*b.High/rate)
	width := high - low
	// This is width·s / ((s − p)(s − q)) with s = (z − 1)/(z + 1).
	pair := func(p, q complex128) section {
		zp, zq := (1+p)/(1-p), (1+q)/(1-q)
		return section{width / real((1-p)*(1-q)), -real(zp + zq), real(zp * zq)}
	}
	var sections []section
	for k := 0; 2*k < order; k++ {
		centre := cmplx.Rect(width/2, math.Pi*float64(order+2*k+1)/float64(2*order))
		offset := cmplx.Sqrt(centre*centre - complex(low*high, 0))
		p, q := centre+offset, centre-offset
		if 2*k+1 == order { // the prototype's one real pole
			sections = append(sections, pair(p, q))
		} else {
			sections = append(sections, pair(p, cmplx.Conj(p)), pair(q, cmplx.Conj(q)))
		}
	}
	return sections, nil
}
