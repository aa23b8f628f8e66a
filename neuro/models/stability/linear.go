package stability

import (
	"cmp"
	"errors"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// mostRows bounds a dense eigenproblem, whose time grows with the cube.
const mostRows = 5000

// Jacobian returns the paper's F_ij = b_i σ′_i w_ij at a state, with b = a·s.
// It treats every delay as one step. A sensory neuron's row is zero.
func (n Network) Jacobian(state []float64) (*mat.Dense, error) {
	return n.linearise(state, len(n.Neurons), func(k int) int { return n.Wiring.Links[k].From })
}

// Companion returns the true derivative of the next state with respect to this
// one, delays and all. Where every delay is 1 it is the [Network.Jacobian].
func (n Network) Companion(state []float64) (*mat.Dense, error) {
	m, err := n.linearise(state, len(state), n.source)
	if err != nil {
		return nil, err
	}
	for i := len(n.Neurons); i < len(state); i++ {
		m.Set(i, i-len(n.Neurons), 1)
	}
	return m, nil
}

func (n Network) linearise(state []float64, size int, column func(link int) int) (*mat.Dense, error) {
	if err := cmp.Or(n.check(state), param.Between("the number of rows in the matrix", size, 1, mostRows)); err != nil {
		return nil, err
	}
	m, v := mat.NewDense(size, size, nil), make([]float64, len(n.Neurons))
	n.potentials(v, state)
	for k, l := range n.Wiring.Links {
		if cell := n.Neurons[l.To]; !cell.Sensory {
			sigma := cell.sigma(v[l.To])
			m.RawRowView(l.To)[column(k)] += cell.Max * cell.Scale * sigma * (1 - sigma) * l.Weight
		}
	}
	return m, nil
}

// StateAt returns the state that a run reaches at this step.
func (n Network) StateAt(step int) ([]float64, error) {
	state := n.Start()
	if err := cmp.Or(param.AtLeast("the step", step, 0), n.Advance(state, 0, step)); err != nil {
		return nil, err
	}
	return state, nil
}

// MeanRadius averages the Jacobian's spectral radius over so many states. They
// follow the transient 13 steps apart, a prime, so as not to keep in time with
// a short cycle.
func (n Network) MeanRadius(transient, samples int) (float64, error) {
	const gap = 13
	state, err := n.StateAt(transient)
	if err := cmp.Or(err, param.AtLeast("the number of samples", samples, 1)); err != nil {
		return 0, err
	}
	sum := 0.0
	for k := range samples {
		f, err := n.Jacobian(state)
		if err != nil {
			return 0, err
		}
		spectrum, err := Eigenvalues(f)
		if err := cmp.Or(err, n.Advance(state, transient+k*gap, gap)); err != nil {
			return 0, err
		}
		sum += spectrum.Radius()
	}
	return sum / float64(samples), nil
}

// A Spectrum is a matrix's eigenvalues, the largest in magnitude first.
type Spectrum []complex128

// Eigenvalues returns the spectrum of a square matrix.
func Eigenvalues(m mat.Matrix) (Spectrum, error) {
	rows, cols := m.Dims()
	if err := cmp.Or(param.Between("the number of columns", cols, rows, rows), param.Finite("the sum of the matrix's entries", mat.Sum(m))); err != nil {
		return nil, err
	}
	var eigen mat.Eigen
	if !eigen.Factorize(m, mat.EigenNone) {
		return nil, errors.New("the search for the eigenvalues did not converge")
	}
	values := eigen.Values(nil)
	slices.SortStableFunc(values, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)) })
	return values, nil
}

// Radius returns the largest magnitude.
func (s Spectrum) Radius() float64 {
	if len(s) == 0 {
		return 0
	}
	return cmplx.Abs(s[0])
}

// Count returns how many eigenvalues have a magnitude from low to high.
func (s Spectrum) Count(low, high float64) (count int) {
	for _, v := range s {
		if size := cmplx.Abs(v); size >= low && size <= high {
			count++
		}
	}
	return count
}

// Parts returns the real and the imaginary parts, ready to plot.
func (s Spectrum) Parts() (re, im []float64) {
	for _, v := range s {
		re, im = append(re, real(v)), append(im, imag(v))
	}
	return re, im
}
