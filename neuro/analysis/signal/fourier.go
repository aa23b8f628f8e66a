package signal

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
)

// A transform is the discrete Fourier transform of one length, in n log n time
// for any n. gonum's takes time in proportion to n's largest prime factor, so
// an awkward length is recast as a convolution of a convenient one (Bluestein
// 1970, doi:10.1109/TAU.1970.1162132).
type transform struct {
	n   int
	fft *fourier.CmplxFFT
	// These are nil where gonum's transform serves as it is.
	chirp, kernel, work []complex128
}

// slowestFactor is about where a direct pass costs as much as the convolution.
const slowestFactor = 100

func newTransform(n int) *transform {
	rest := n
	for factor := 2; factor <= slowestFactor; factor++ {
		for rest%factor == 0 {
			rest /= factor
		}
	}
	if rest == 1 {
		return &transform{n: n, fft: fourier.NewCmplxFFT(n)}
	}
	m := 1 << bits.Len(uint(2*n-2))
	f := &transform{n, fourier.NewCmplxFFT(m), make([]complex128, n), make([]complex128, m), make([]complex128, m)}
	for k := range n {
		// Reducing k² exactly keeps the angle accurate on long records.
		f.chirp[k] = cmplx.Rect(1, -math.Pi*float64(int64(k)*int64(k)%int64(2*n))/float64(n))
		f.kernel[k] = cmplx.Conj(f.chirp[k]) / complex(float64(m), 0)
		f.kernel[(m-k)%m] = f.kernel[k]
	}
	f.fft.Coefficients(f.kernel, f.kernel)
	return f
}

// sized returns f if it has length n, and otherwise a new transform. f may be nil.
func (f *transform) sized(n int) *transform {
	if f != nil && f.n == n {
		return f
	}
	return newTransform(n)
}

// coefficients returns the transform of real values.
func (f *transform) coefficients(values []float64) []complex128 {
	z := make([]complex128, f.n)
	for i, v := range values {
		z[i] = complex(v, 0)
	}
	f.forward(z)
	return z
}

func (f *transform) forward(z []complex128) {
	if f.chirp == nil {
		f.fft.Coefficients(z, z)
		return
	}
	clear(f.work)
	cmplxs.MulTo(f.work[:f.n], z, f.chirp)
	f.fft.Coefficients(f.work, f.work)
	cmplxs.Mul(f.work, f.kernel)
	f.fft.Sequence(f.work, f.work)
	cmplxs.MulTo(z, f.work[:f.n], f.chirp)
}

// inverse undoes forward, in place.
func (f *transform) inverse(z []complex128) {
	for i, v := range z {
		z[i] = cmplx.Conj(v)
	}
	f.forward(z)
	for i, v := range z {
		z[i] = complex(real(v)/float64(f.n), -imag(v)/float64(f.n))
	}
}

// A realTransform goes between n real values and their first n/2 + 1 coefficients. The inverse is right but for a positive factor.
type realTransform interface {
	forward(z []complex128, values []float64)
	inverse(values []float64, z []complex128)
}

func newRealTransform(n int) realTransform {
	if f := newStockham(n); f != nil {
		return f
	}
	return anyLength{newTransform(n), make([]complex128, n)}
}

type anyLength struct {
	full *transform
	work []complex128
}

func (f anyLength) forward(z []complex128, values []float64) { copy(z, f.full.coefficients(values)) }

func (f anyLength) inverse(values []float64, z []complex128) {
	for k, v := range z {
		f.work[(len(values)-k)%len(values)], f.work[k] = cmplx.Conj(v), v
	}
	f.full.inverse(f.work)
	cmplxs.Real(values, f.work)
}
