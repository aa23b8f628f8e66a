package kset

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// Pictures returns the clean picture of each class.
func (t Task) Pictures() ([][]float64, error) {
	if err := param.Between("the number of classes", t.Classes, 0, 1000); err != nil {
		return nil, err
	}
	pictures := make([][]float64, t.Classes)
	for class := range pictures {
		var err error
		if pictures[class], err = t.Picture(class); err != nil {
			return nil, err
		}
	}
	return pictures, nil
}

// Hide returns copies of the examples that are dark from this pixel on.
func Hide(examples []Example, first int) []Example {
	hidden := make([]Example, len(examples))
	for i, e := range examples {
		hidden[i] = Example{e.Class, slices.Clone(e.Stimulus)}
		clear(hidden[i].Stimulus[min(max(first, 0), len(e.Stimulus)):])
	}
	return hidden
}

// Sums returns the [Responses] of units that only add up their pixels, by weights
// that have a row for each unit. It reads what was learnt without running anything.
func Sums(examples []Example, weights mat.Matrix) ([]Example, error) {
	return Responses(examples, func(stimulus []float64) ([]float64, error) {
		if _, columns := weights.Dims(); columns != len(stimulus) || columns == 0 {
			return nil, fmt.Errorf("the weights have %d columns, but a stimulus has %d pixels", columns, len(stimulus))
		}
		var sum mat.VecDense
		sum.MulVec(weights, mat.NewVecDense(len(stimulus), stimulus))
		return sum.RawVector().Data, nil
	})
}

// NamedFrom is [Accuracy] for the units from this one on, such as those that [Hide]
// leaves with no input. Each response is named by the clean picture that it correlates with most there.
func (t Task) NamedFrom(responses []Example, first int) (float64, error) {
	pictures, err := t.Pictures()
	if err := cmp.Or(err, t.fit(responses), param.Between("the first unit to read", first, 0, t.Pixels-2)); err != nil {
		return 0, err
	}
	part := func(z []float64) []float64 { // centred, and of length 1
		z = slices.Clone(z[first:])
		floats.AddConst(-stat.Mean(z, nil), z)
		return floats.ScaleTo(z, 1/cmp.Or(floats.Norm(z, 2), 1), z)
	}
	var clean, read []Example
	for class, picture := range pictures {
		clean = append(clean, Example{class, part(picture)})
	}
	for _, e := range responses {
		read = append(read, Example{e.Class, part(e.Stimulus)})
	}
	return Accuracy(clean, read), nil
}

// Filling measures how far responses fill in what was missing. For each example
// that was shown, it gives the mean response at the dark pixels that belong to its
// picture, less that at its other dark ones. It leaves out an example that lacks either kind.
func (t Task) Filling(shown, responses []Example) ([]float64, error) {
	if err := cmp.Or(t.fit(shown), t.fit(responses), param.Between("the number of responses", len(responses), len(shown), len(shown))); err != nil {
		return nil, err
	}
	var each []float64
	for k, e := range shown {
		picture, err := t.Picture(e.Class)
		if err != nil {
			return nil, err
		}
		var dark [2][]float64
		for i, own := range picture {
			if e.Stimulus[i] == 0 {
				dark[int(own)] = append(dark[int(own)], responses[k].Stimulus[i])
			}
		}
		if len(dark[0]) > 0 && len(dark[1]) > 0 {
			each = append(each, stat.Mean(dark[1], nil)-stat.Mean(dark[0], nil))
		}
	}
	return each, nil
}

func (t Task) fit(examples []Example) error {
	for i, e := range examples {
		if len(e.Stimulus) != t.Pixels {
			return fmt.Errorf("example %d has %d values, but the task has %d pixels", i+1, len(e.Stimulus), t.Pixels)
		}
	}
	return param.AtLeast("the number of examples", len(examples), 1)
}
