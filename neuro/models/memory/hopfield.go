package memory

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Hopfield network (1982, doi:10.1073/pnas.79.8.2554) has units that are on or
// off, and symmetric weights. This one has the covariance rule, which suits
// pictures with few lit pixels (Tsodyks and Feigel'man 1988).
type Hopfield struct {
	// Weights is Σ (ξ_i − f)(ξ_j − f) over the pictures ξ, each with the share f
	// of its pixels lit. No unit hears itself.
	Weights *mat.SymDense
	// Active is how many units are on: the pictures' mean number of lit pixels.
	// It stands for a threshold that is always at its best.
	Active int
}

// NewHopfield stores the pictures, which must all be of one size.
func NewHopfield(pictures [][]float64) (*Hopfield, error) {
	if err := param.AtLeast("the number of pictures", len(pictures), 1); err != nil {
		return nil, err
	}
	units, lit := len(pictures[0]), 0
	if err := param.Between("the number of pixels", units, 2, longestSide*longestSide); err != nil {
		return nil, err
	}
	weights := mat.NewSymDense(units, nil)
	for k, picture := range pictures {
		if len(picture) != units {
			return nil, fmt.Errorf("picture %d has %d pixels, but the first has %d", k+1, len(picture), units)
		}
		centred := binary(picture)
		floats.AddConst(-float64(Lit(picture))/float64(units), centred)
		weights.SymRankOne(weights, 1, mat.NewVecDense(units, centred))
		lit += Lit(picture)
	}
	for i := range units {
		weights.SetSym(i, i, 0)
	}
	return &Hopfield{weights, int(math.Round(float64(lit) / float64(len(pictures))))}, nil
}

// Perceive holds the cue's units on, lets the others settle, and returns each
// unit's input from the rest. At each step the free units with the most input
// are on, as [Guess] picks them.
func (h *Hopfield) Perceive(cue []float64) ([]float64, error) {
	units := h.Weights.SymmetricDim()
	if len(cue) != units {
		return nil, fmt.Errorf("the cue has %d pixels, but the network has %d units", len(cue), units)
	}
	const mostSteps = 20 // symmetric weights end at a fixed point, or in a cycle of two
	state, input := binary(cue), mat.NewVecDense(units, nil)
	for range mostSteps {
		input.MulVec(h.Weights, mat.NewVecDense(units, state))
		next, err := Guess(cue, input.RawVector().Data, max(0, h.Active-Lit(cue)))
		if err != nil {
			return nil, err
		}
		if floats.Add(next, binary(cue)); floats.Equal(next, state) {
			break
		}
		state = next
	}
	return input.RawVector().Data, nil
}

func binary(picture []float64) []float64 {
	values := make([]float64, len(picture))
	for _, i := range litPixels(picture) {
		values[i] = 1
	}
	return values
}
