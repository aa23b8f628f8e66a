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

// Phase is the paper's second way to divide a run: 1 (turbulent) with two or
// more positive exponents, 0 (laminar) with fewer, and NaN with no estimate.
func (s Stretch) Phase() float64 {
	if !s.Valid() {
		return math.NaN()
	}
	return float64(min(s.Positive()/2, 1))
}

// worstCondition leaves about four good digits in F.
const worstCondition = 1e12

// At returns the estimates for these samples, with neighbours from the whole of x.
func (l Local) At(ctx context.Context, x *neuro.Trajectory, samples ...int) ([]Stretch, error) {
	err := cmp.Or(
		param.AtLeast("the number of samples", x.Len(), 2),
		param.Positive("the radius", l.Radius),
		param.Between("the horizon", l.Horizon, 1, x.Len()-1),
	)
	for _, t := range samples {
		err = cmp.Or(err, param.Between("a sample", t, 0, x.Len()-1))
	}
	if err != nil {
		return nil, err
	}
	usable := func(t int) bool {
		return t+l.Horizon < x.Len() && param.Finite("", floats.Sum(x.Row(t)), floats.Sum(x.Row(t+l.Horizon))) == nil
	}
	index := newBallIndex(x, usable)
	return sweep.Over(ctx, samples, func(t int) (Stretch, error) {
		if !usable(t) {
			return Stretch{}, nil
		}
		return l.stretch(x, t, index.within(t, l.Radius)), nil
	})
}

func (l Local) stretch(x *neuro.Trajectory, t int, neighbours []int) Stretch {
	s, n := Stretch{Neighbours: len(neighbours)}, x.Width()
	if len(neighbours) < n {
		return s
	}
	// ut is the transpose of U.
	h, ut, now, later := make([]float64, n*n), make([]float64, n*n), make([]float64, n), make([]float64, n)
	here, ahead := x.Row(t), x.Row(t+l.Horizon)
	for _, other := range neighbours {
		floats.SubTo(now, here, x.Row(other))
		floats.SubTo(later, ahead, x.Row(other+l.Horizon))
		for i, d := range now {
			hRow, uRow := h[i*n:][:len(now)], ut[i*n:][:len(now)]
			for j := range now {
				hRow[j] += d * now[j]
				uRow[j] += d * later[j]
			}
		}
	}
	var (
		cholesky mat.Cholesky
		ft       mat.Dense // the transpose of F
		eigen    mat.EigenSym
	)
	if !cholesky.Factorize(mat.NewSymDense(n, h)) || cholesky.Cond() > worstCondition || cholesky.SolveTo(&ft, mat.NewDense(n, n, ut)) != nil {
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
