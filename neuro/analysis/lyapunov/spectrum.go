// Package lyapunov measures how fast nearby trajectories part.
//
// With a model's Jacobian, [Spectrum] gives every exponent. With only a way to
// advance its state, [Twin] gives the largest. With only a trajectory, [Local]
// gives the stretching at each of its points. Logarithms are natural.
package lyapunov

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Spectrum returns a map's exponents along the trajectory x, largest first and
// per unit of x's time. It carries a frame through the Jacobian of each step
// and straightens it by QR decomposition (Benettin and others 1980,
// doi:10.1007/BF02128236). A direction that the map flattens entirely has an
// exponent of −Inf, or a very negative one where rounding hides that.
func Spectrum(ctx context.Context, x *neuro.Trajectory, jacobian func(state []float64) (*mat.Dense, error)) ([]float64, error) {
	if err := param.AtLeast("the number of samples", x.Len(), 1); err != nil {
		return nil, err
	}
	n := x.Width()
	exponents, frame := make([]float64, n), mat.NewDense(n, n, nil)
	for i := range n {
		frame.Set(i, i, 1)
	}
	var (
		carried, r mat.Dense
		qr         mat.QR
	)
	for t := range x.Len() {
		j, err := jacobian(x.Row(t))
		if err != nil {
			return nil, err
		}
		if rows, cols := j.Dims(); rows != n || cols != n {
			return nil, fmt.Errorf("the Jacobian is %d × %d, but the trajectory has %d channels", rows, cols, n)
		}
		if err := param.Finite("the sum of the Jacobian's entries", mat.Sum(j)); err != nil {
			return nil, fmt.Errorf("at sample %d, %w", t, err)
		}
		carried.Mul(j, frame)
		qr.Factorize(&carried)
		qr.QTo(frame)
		qr.RTo(&r)
		for i := range exponents {
			exponents[i] += math.Log(math.Abs(r.At(i, i))) / (float64(x.Len()) * x.Interval())
		}
		if err := sweep.Report(ctx, t+1, x.Len()); err != nil {
			return nil, err
		}
	}
	slices.Sort(exponents)
	slices.Reverse(exponents)
	return exponents, nil
}
