package kset

import (
	"cmp"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Task is to tell noisy copies of a few random pictures apart.
type Task struct {
	// Each of Classes pictures has Lit of its Pixels at 1, and the rest at 0.
	Classes, Pixels, Lit int
	// Flip is the chance that a pixel is inverted in an example.
	Flip float64
	Seed uint64
}

// An Example is a stimulus and the picture that it came from.
type Example struct {
	Class    int
	Stimulus []float64
}

// Picture returns a class's clean picture. A class beyond the task's own gives
// a fresh picture of the same kind, to serve as a distractor.
func (t Task) Picture(class int) ([]float64, error) {
	if err := cmp.Or(param.Between("the number of pixels", t.Pixels, 1, mostNodes), param.Between("the number of lit pixels", t.Lit, 0, t.Pixels)); err != nil {
		return nil, err
	}
	picture := make([]float64, t.Pixels)
	for _, i := range neuro.Rand(neuro.Seed(neuro.Seed(t.Seed, 0), class)).Perm(t.Pixels)[:t.Lit] {
		picture[i] = 1
	}
	return picture, nil
}

// Examples returns so many of each class, the classes in turn. Each batch has flips of its own.
func (t Task) Examples(each, batch int) ([]Example, error) {
	if err := cmp.Or(param.Between("the number of classes", t.Classes, 1, 1000), param.Between("the examples of each class", each, 1, 10_000), param.Between("the chance of a flip", t.Flip, 0, 1)); err != nil {
		return nil, err
	}
	rng, examples := neuro.Rand(neuro.Seed(neuro.Seed(t.Seed, 1), batch)), make([]Example, each*t.Classes)
	for k := range examples {
		stimulus, err := t.Picture(k % t.Classes)
		if err != nil {
			return nil, err
		}
		for i := range stimulus {
			if rng.Float64() < t.Flip {
				stimulus[i] = 1 - stimulus[i]
			}
		}
		examples[k] = Example{k % t.Classes, stimulus}
	}
	return examples, nil
}

// Responses returns the examples with each stimulus replaced by what respond
// makes of a copy of it, such as [Cortex.Perceive].
func Responses(examples []Example, respond func(stimulus []float64) ([]float64, error)) ([]Example, error) {
	responses := make([]Example, len(examples))
	for i, e := range examples {
		response, err := respond(slices.Clone(e.Stimulus))
		if err != nil {
			return nil, err
		}
		responses[i] = Example{e.Class, response}
	}
	return responses, nil
}

// Accuracy averages the labelled examples into [References], and returns the
// percentage of the tests that are nearest to their own class's.
func Accuracy(labelled, tests []Example) float64 {
	var references References
	for _, e := range labelled {
		references.Add(e.Class, e.Stimulus)
	}
	right := 0.0
	for _, e := range tests {
		if references.Nearest(e.Stimulus) == e.Class {
			right++
		}
	}
	return 100 * right / float64(len(tests))
}
