// Package embedding rebuilds a state space from delayed copies of a series
// (Takens 1981), and suggests the delay and the dimension to use.
package embedding

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// maxValues keeps a mistyped dimension from exhausting memory.
const maxValues = 1 << 28

// Delay returns the trajectory whose state i is samples i, i+delay, …,
// i+(dim−1)·delay of x, side by side. It is (dim−1)·delay samples shorter than
// x, and each state has the time of its first sample. Nothing is normalised.
func Delay(x *neuro.Trajectory, dim, delay int) (*neuro.Trajectory, error) {
	switch {
	case dim < 1 || delay < 1:
		return nil, fmt.Errorf("the dimension is %d and the delay %d; each must be 1 or more", dim, delay)
	case x.Len() == 0 || dim-1 > (x.Len()-1)/delay:
		return nil, fmt.Errorf("dimension %d with delay %d needs at least %.0f samples, and there are %d", dim, delay, float64(dim-1)*float64(delay)+1, x.Len())
	}
	n := x.Len() - (dim-1)*delay
	if dim > 1 && n*x.Width() > maxValues/dim {
		return nil, fmt.Errorf("%d states of %d coordinates are over the limit of %d values; lower the dimension, or take fewer samples", n, dim*x.Width(), maxValues)
	}
	states := &neuro.Trajectory{Rate: x.Rate, Start: x.Start, Unitless: x.Unitless, Data: make([]float64, 0, n*dim*x.Width())}
	for k := range dim {
		for c, name := range x.Names {
			if k > 0 {
				name = fmt.Sprintf("%s (t+%d)", name, k*delay)
			}
			states.Names = append(states.Names, name)
			if x.Units != nil {
				states.Units = append(states.Units, x.Unit(c))
			}
		}
	}
	for i := range n {
		for k := range dim {
			states.Data = append(states.Data, x.Row(i+k*delay)...)
		}
	}
	return states, nil
}

// known returns the finite values of a series, and their standard deviation.
func known(x []float64) (values []float64, sd float64, err error) {
	varies := false
	for _, v := range x {
		if series.Known(v) {
			values = append(values, v)
			varies = varies || v != values[0]
		}
	}
	if len(values) < minSamples {
		return nil, 0, fmt.Errorf("the series has %d known samples; at least %d are needed", len(values), minSamples)
	}
	if !varies {
		return nil, 0, errors.New("the series is constant, so it has no state space to rebuild")
	}
	return values, stat.StdDev(values, nil), nil
}

const minSamples = 50
