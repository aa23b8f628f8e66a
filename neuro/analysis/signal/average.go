package signal

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
)

// Average returns the mean of the channels at each sample, as one channel. The
// weights are one for each channel, such as 1 for those to take and 0 for the rest,
// or nil for all alike. The mean is missing where any channel is.
func Average(x *neuro.Trajectory, weights []float64) (*neuro.Trajectory, error) {
	switch {
	case x.Width() == 0:
		return nil, errors.New("there are no channels to average")
	case weights != nil && len(weights) != x.Width():
		return nil, fmt.Errorf("there are %d weights for %d channels", len(weights), x.Width())
	case weights != nil && !(floats.Sum(weights) > 0):
		return nil, fmt.Errorf("the weights add up to %v; they must add up to over 0", floats.Sum(weights))
	}
	mean := neuro.New(x.Len(), "mean")
	mean.Rate, mean.Start, mean.Unitless = x.Rate, x.Start, x.Unitless
	for t := range mean.Data {
		mean.Data[t] = stat.Mean(x.Row(t), weights)
	}
	return mean, nil
}
