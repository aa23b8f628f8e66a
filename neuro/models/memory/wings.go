package memory

import (
	"cmp"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Mix returns a cue with so many lit pixels of one picture, and so many of
// another, chosen at random. Pixels that both have tell them apart least, and so
// are taken last.
func Mix(a, b []float64, fromA, fromB int, seed uint64) ([]float64, error) {
	if len(a) != len(b) {
		return nil, fmt.Errorf("the second picture has %d pixels, but the first has %d", len(b), len(a))
	}
	if err := cmp.Or(
		param.Between("the number of pixels from the first picture", fromA, 0, Lit(a)),
		param.Between("the number of pixels from the second picture", fromB, 0, Lit(b)),
	); err != nil {
		return nil, err
	}
	cue, order := make([]float64, len(a)), neuro.Rand(seed).Perm(len(a))
	take := func(from, other []float64, left int) {
		for _, shared := range []bool{false, true} {
			for _, i := range order {
				if left > 0 && from[i] > 0 && other[i] > 0 == shared {
					cue[i], left = from[i], left-1
				}
			}
		}
	}
	take(a, b, fromA)
	take(b, a, fromB)
	return cue, nil
}

// Unmix says how much of each picture is in a response: their coefficients in
// the least-squares fit of the pictures and a constant. It looks only at the
// units that the cue leaves dark. Pictures that are alike there share equally.
func Unmix(pictures [][]float64, cue, response []float64) ([]float64, error) {
	if err := cmp.Or(param.AtLeast("the number of pictures", len(pictures), 1), param.Finite("a response", response...)); err != nil {
		return nil, err
	}
	if len(response) != len(cue) {
		return nil, fmt.Errorf("the response has %d values, but the cue has %d", len(response), len(cue))
	}
	free := len(cue) - Lit(cue)
	if free == 0 {
		return nil, errors.New("the cue lights every unit, so none is left to look at")
	}
	design := mat.NewDense(free, len(pictures), nil)
	for k, picture := range pictures {
		if len(picture) != len(cue) {
			return nil, fmt.Errorf("picture %d has %d pixels, but the cue has %d", k+1, len(picture), len(cue))
		}
		if err := param.Finite(fmt.Sprintf("a pixel of picture %d", k+1), picture...); err != nil {
			return nil, err
		}
		design.SetCol(k, centredIn(cue, picture))
	}
	var svd mat.SVD
	if !svd.Factorize(design, mat.SVDThin) {
		return nil, errors.New("the pictures could not be fitted")
	}
	amounts := mat.NewVecDense(len(pictures), nil)
	if rank := svd.Rank(1e-10); rank > 0 {
		svd.SolveVecTo(amounts, mat.NewVecDense(free, centredIn(cue, response)), rank)
	}
	return amounts.RawVector().Data, nil
}

// centredIn returns the values at the cue's dark units, less their mean.
func centredIn(cue, values []float64) []float64 {
	free := Uncued(cue, values)
	floats.AddConst(-stat.Mean(free, nil), free)
	return free
}

// Follow returns what is [Found] at each sample of a changing response, such as
// the envelope of a running network.
func Follow(picture, cue []float64, responses *neuro.Trajectory) (*neuro.Trajectory, error) {
	if err := param.AtLeast("the number of responses", responses.Len(), 1); err != nil {
		return nil, err
	}
	found := neuro.New(responses.Len(), "found")
	found.Units, found.Rate, found.Start = []string{"%"}, responses.Rate, responses.Start
	for t := range found.Data {
		var err error
		if found.Data[t], err = Found(picture, cue, responses.Row(t)); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// Amounts returns what [Unmix] gives at each sample of a changing response, with a channel for each picture.
func Amounts(pictures [][]float64, cue []float64, responses *neuro.Trajectory) (*neuro.Trajectory, error) {
	if err := param.AtLeast("the number of responses", responses.Len(), 1); err != nil {
		return nil, err
	}
	amounts := neuro.New(0, neuro.Numbered("picture", len(pictures))...)
	amounts.Rate, amounts.Start = responses.Rate, responses.Start
	for t := range responses.Len() {
		row, err := Unmix(pictures, cue, responses.Row(t))
		if err != nil {
			return nil, err
		}
		amounts.Data = append(amounts.Data, row...)
	}
	return amounts, nil
}
