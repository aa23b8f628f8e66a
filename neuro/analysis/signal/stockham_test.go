package signal

import (
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
)

func TestARealTransformIsGonumsAtAnyLength(t *testing.T) {
	for n := 2; n < 400; n++ {
		x, z, back, f := known.White(n, 1), make([]complex128, n/2+1), make([]float64, n), newRealTransform(n)
		f.forward(z, x)
		if !cmplxs.EqualApprox(z, fourier.NewFFT(n).Coefficients(nil, x), 1e-10) {
			t.Fatal("forward, at", n)
		}
		f.inverse(back, z)
		if floats.Scale(floats.Norm(x, 2)/floats.Norm(back, 2), back); !floats.EqualApprox(back, x, 1e-10) {
			t.Fatal("inverse, at", n)
		}
	}
}

func BenchmarkRealTransform(b *testing.B) {
	const n = 20_000
	x, z, ours, gonums := known.White(n, 1), make([]complex128, n/2+1), newStockham(n), fourier.NewFFT(n)
	for name, forward := range map[string]func(){"ours": func() { ours.forward(z, x) }, "gonum": func() { gonums.Coefficients(z, x) }} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				forward()
			}
		})
	}
}
