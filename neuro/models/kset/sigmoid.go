package kset

import "math"

// Q is Freeman's asymmetric sigmoid, q(1 − exp(−(eˣ − 1)/q)). It has slope 1 at
// rest and is steepest at x = ln q, so input that excites a population also
// raises its gain.
func Q(x, q float64) float64 { return -q * math.Expm1(-math.Expm1(x)/q) }

func slope(x, q float64) float64 { return math.Exp(x - math.Expm1(x)/q) }

// A sigmoid is Q as cubic pieces that match its value and slope at their ends.
// The two exponentials would otherwise be most of a simulation's time. For
// q = 5 it is within 1e-7 of Q.
type sigmoid [pieces][4]float64

const (
	lowest, highest = -24, 8 // Q is flat beyond these, to ten digits
	piecesPerUnit   = 32
	pieces          = (highest - lowest) * piecesPerUnit
)

func newSigmoid(q float64) *sigmoid {
	var s sigmoid
	const h = 1.0 / piecesPerUnit
	for i := range s {
		x := lowest + float64(i)*h
		rise, left, right := Q(x+h, q)-Q(x, q), h*slope(x, q), h*slope(x+h, q)
		s[i] = [4]float64{Q(x, q), left, 3*rise - 2*left - right, left + right - 2*rise}
	}
	return &s
}

func (s *sigmoid) apply(out, in []float64) {
	done := s.applyWide(out, in)
	out = out[done:]
	for k, x := range in[done:] {
		at := (x - lowest) * piecesPerUnit
		if inside := at > 0; !inside { // NaN too
			at = 0
		} else if at > pieces-1 {
			at = pieces - 1
		}
		i := int(at)
		c, f := &s[i&(pieces-1)], at-float64(i)
		out[k] = c[0] + f*(c[1]+f*(c[2]+f*c[3]))
	}
}
