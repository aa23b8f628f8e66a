package lyapunov

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Local estimates the stretching at single points of a trajectory, as in Eq. 4
// of Ohayon and others (2004). With δ the offset of each neighbour,
//
//	H = Σ δ δᵀ,   U = Σ δ(+τ) δᵀ,   F = U H⁻¹
//
// and the exponents are the logarithms of the eigenvalues of (F + Fᵀ)/2.
type Local struct {
	Radius  float64 // ε, the Euclidean distance within which a point is a neighbour
	Horizon int     // τ, in samples
}

// A Stretch is the estimate at one point.
type Stretch struct {
	Neighbours int
	// Eigenvalues are those of (F + Fᵀ)/2, largest first. There are none
	// where H is degenerate or a value is missing.
	Eigenvalues []float64
}

// Valid reports whether the neighbours were enough to give an estimate.
func (s Stretch) Valid() bool { return len(s.Eigenvalues) > 0 }

// Positive returns the number of positive exponents, which is that of the
// eigenvalues above 1. A negative eigenvalue has no logarithm, and is not counted.
func (s Stretch) Positive() int {
	return floats.Count(func(v float64) bool { return v > 1 }, s.Eigenvalues)
}

// Expanding also counts the eigenvalues below −1, which flip an offset as they stretch it.
func (s Stretch) Expanding() int {
	return floats.Count(func(v float64) bool { return math.Abs(v) > 1 }, s.Eigenvalues)
}

// worstCondition leaves about four good digits in F.
const worstCondition = 1e12

// At returns the estimates for samples from to to−1, with neighbours from the whole of x.
func (l Local) At(ctx context.Context, x *neuro.Trajectory, from, to int) ([]Stretch, error) {
	if err := cmp.Or(
		param.AtLeast("the number of samples", x.Len(), 2),
		param.Positive("the radius", l.Radius),
		param.Between("the horizon", l.Horizon, 1, x.Len()-1),
		param.Between("the first sample", from, 0, x.Len()),
		param.Between("the end of the samples", to, from, x.Len()),
	); err != nil {
		return nil, err
	}
	usable := func(t int) bool {
		return t+l.Horizon < x.Len() && param.Finite("", floats.Sum(x.Row(t)), floats.Sum(x.Row(t+l.Horizon))) == nil
	}
	index := newBallIndex(x, usable)
	return sweep.Map(ctx, to-from, func(i int) (Stretch, error) {
		if !usable(from + i) {
			return Stretch{}, nil
		}
		return l.stretch(x, from+i, index.within(from+i, l.Radius)), nil
	})
}

func (l Local) stretch(x *neuro.Trajectory, t int, neighbours []int) Stretch {
	s, n := Stretch{Neighbours: len(neighbours)}, x.Width()
	if len(neighbours) < n {
		return s
	}
	now, later := mat.NewDense(n, len(neighbours), nil), mat.NewDense(n, len(neighbours), nil)
	for k, other := range neighbours {
		for c := range n {
			now.Set(c, k, x.At(t, c)-x.At(other, c))
			later.Set(c, k, x.At(t+l.Horizon, c)-x.At(other+l.Horizon, c))
		}
	}
	var (
		h        mat.SymDense
		cholesky mat.Cholesky
		ut, ft   mat.Dense // the transposes of U and F
		eigen    mat.EigenSym
	)
	h.SymOuterK(1, now)
	ut.Mul(now, later.T())
	if !cholesky.Factorize(&h) || cholesky.Cond() > worstCondition || cholesky.SolveTo(&ft, &ut) != nil {
		return s
	}
	symmetric := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			symmetric.SetSym(i, j, (ft.At(i, j)+ft.At(j, i))/2)
		}
	}
	if eigen.Factorize(symmetric, false) {
		s.Eigenvalues = eigen.Values(nil)
		slices.Reverse(s.Eigenvalues)
	}
	return s
}
