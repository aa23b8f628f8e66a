package signal

import (
	"math"
	"math/cmplx"
)

// A stockham is the Fourier transform of real values whose number is even and has no prime factor above 5. IAAFT spends
// most of its time on transforms, and this one takes a third of the time of gonum's: see BenchmarkRealTransform.
// It packs pairs of values into complex ones, and transforms those by Stockham's method, which needs no reordering.
type stockham struct {
	stages []stage
	// turns unpack the result: exp(−2πik/n).
	turns, a, b []complex128
}

// A stage splits transforms of radix × count points into radix of them. twiddles has radix − 1 for each of count.
type stage struct {
	radix, count int
	twiddles     []complex128
}

// newStockham returns nil for any other length.
func newStockham(n int) *stockham {
	half, rest, f := n/2, n/2, &stockham{}
	for _, radix := range []int{4, 2, 3, 5} {
		for ; rest > 0 && rest%radix == 0; rest /= radix {
			f.stages = append(f.stages, stage{radix: radix, count: rest / radix})
		}
	}
	if n%2 == 1 || rest != 1 {
		return nil
	}
	f.turns, f.a, f.b = make([]complex128, half), make([]complex128, half), make([]complex128, half)
	for k := range f.turns {
		f.turns[k] = cmplx.Rect(1, -2*math.Pi*float64(k)/float64(n))
	}
	for i, s := range f.stages {
		for p := range s.count {
			for j := 1; j < s.radix; j++ {
				k := j * p * (n / (s.radix * s.count))
				f.stages[i].twiddles = append(f.stages[i].twiddles, f.turns[k%half]*complex(float64(1-2*(k/half)), 0))
			}
		}
	}
	return f
}

func (f *stockham) forward(z []complex128, values []float64) {
	for k := range f.a {
		f.a[k] = complex(values[2*k], values[2*k+1])
	}
	packed, half := f.transform(), len(f.a)
	z[0], z[half] = complex(real(packed[0])+imag(packed[0]), 0), complex(real(packed[0])-imag(packed[0]), 0)
	for k := 1; k < half; k++ {
		a, b := packed[k], cmplx.Conj(packed[half-k])
		z[k] = scaled(0.5, a+b+f.turns[k]*clockwise(a-b))
	}
}

// inverse gives n times the values.
func (f *stockham) inverse(values []float64, z []complex128) {
	half := len(f.a)
	for k := range f.a {
		a, b := cmplx.Conj(z[k]), z[half-k]
		f.a[k] = a + b + f.turns[k]*clockwise(a-b)
	}
	for k, v := range f.transform() {
		values[2*k], values[2*k+1] = real(v), -imag(v)
	}
}

// clockwise multiplies by −i.
func clockwise(z complex128) complex128 { return complex(imag(z), -real(z)) }

func scaled(by float64, z complex128) complex128 { return complex(by*real(z), by*imag(z)) }

// transform returns that of a, in a or in b.
func (f *stockham) transform() []complex128 {
	from, to, stride := f.a, f.b, 1
	for _, s := range f.stages {
		[...]func(to, from []complex128, stride int){2: s.halves, 3: s.thirds, 4: s.quarters, 5: s.fifths}[s.radix](to, from, stride)
		from, to, stride = to, from, stride*s.radix
	}
	return from
}

func (s stage) halves(to, from []complex128, stride int) {
	for p, w := range s.twiddles {
		for i, o := p*stride, 2*p*stride; i < (p+1)*stride; i, o = i+1, o+1 {
			a, b := from[i], from[i+s.count*stride]
			to[o], to[o+stride] = a+b, (a-b)*w
		}
	}
}

func (s stage) thirds(to, from []complex128, stride int) {
	const sine = 0.8660254037844386 // of a third of a turn
	far := s.count * stride
	for p := range s.count {
		w := (*[2]complex128)(s.twiddles[2*p:])
		for i, o := p*stride, 3*p*stride; i < (p+1)*stride; i, o = i+1, o+1 {
			a, b, c := from[i], from[i+far], from[i+2*far]
			middle, side := a-scaled(0.5, b+c), scaled(sine, clockwise(b-c))
			to[o], to[o+stride], to[o+2*stride] = a+b+c, (middle+side)*w[0], (middle-side)*w[1]
		}
	}
}

func (s stage) quarters(to, from []complex128, stride int) {
	far := s.count * stride
	for p := range s.count {
		w := (*[3]complex128)(s.twiddles[3*p:])
		for i, o := p*stride, 4*p*stride; i < (p+1)*stride; i, o = i+1, o+1 {
			a, b, c, d := from[i], from[i+far], from[i+2*far], from[i+3*far]
			even, odd, middle, side := a+c, b+d, a-c, clockwise(b-d)
			to[o], to[o+stride], to[o+2*stride], to[o+3*stride] = even+odd, (middle+side)*w[0], (even-odd)*w[1], (middle-side)*w[2]
		}
	}
}

func (s stage) fifths(to, from []complex128, stride int) {
	// The cosines and sines of one and of two fifths of a turn.
	const cos1, cos2, sin1, sin2 = (math.Phi - 1) / 2, -math.Phi / 2, 0.9510565162951535, 0.5877852522924731
	far := s.count * stride
	for p := range s.count {
		w := (*[4]complex128)(s.twiddles[4*p:])
		for i, o := p*stride, 5*p*stride; i < (p+1)*stride; i, o = i+1, o+1 {
			a, b, c, d, e := from[i], from[i+far], from[i+2*far], from[i+3*far], from[i+4*far]
			outer, inner, outerSide, innerSide := b+e, c+d, clockwise(b-e), clockwise(c-d)
			to[o] = a + outer + inner
			middle, side := a+scaled(cos1, outer)+scaled(cos2, inner), scaled(sin1, outerSide)+scaled(sin2, innerSide)
			to[o+stride], to[o+4*stride] = (middle+side)*w[0], (middle-side)*w[3]
			middle, side = a+scaled(cos2, outer)+scaled(cos1, inner), scaled(sin2, outerSide)-scaled(sin1, innerSide)
			to[o+2*stride], to[o+3*stride] = (middle+side)*w[1], (middle-side)*w[2]
		}
	}
}
