package mds

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// maxCompared keeps the two lists of distances to 200 MB.
const maxCompared = 5000

// Faithfulness is Pearson's correlation between the distances among some points
// and those in a picture of them, over all pairs. It has no scale, so it can
// judge a picture made in any way. Given two runs, it is the likeness of their
// unthresholded recurrence plots.
//
// It is NaN where the distances on either side are all equal.
func Faithfulness(points, picture *neuro.Trajectory) (float64, error) {
	if err := cmp.Or(checkPicture(points, picture), param.Between("the number of points", points.Len(), 3, maxCompared)); err != nil {
		return 0, err
	}
	if r := stat.Correlation(Distances(points), Distances(picture), nil); !math.IsInf(r, 0) {
		return r, nil
	}
	return math.NaN(), nil
}

// Distances returns the Euclidean distance between each two rows of points, in the order (1, 0), (2, 0), (2, 1), (3, 0), ….
func Distances(points *neuro.Trajectory) (all []float64) {
	for i := range points.Len() {
		for j := range i {
			all = append(all, distance(points.Row(i), points.Row(j)))
		}
	}
	return all
}

// A Tear is a step, from sample To−1 to sample To, that a picture draws too long.
type Tear struct {
	To            int
	Drawn, Actual float64
}

// Tears lists, in order, the steps of x that its picture lengthens by more than
// slack. [Scale] knows nothing of time, and where the picture has no good place
// for a state it may put two neighbouring moments far apart.
func Tears(x, picture *neuro.Trajectory, slack float64) (tears []Tear, err error) {
	if err := cmp.Or(checkPicture(x, picture), param.AtLeast("the slack", slack, 0)); err != nil {
		return nil, err
	}
	for t := 1; t < x.Len(); t++ {
		step := Tear{t, distance(picture.Row(t-1), picture.Row(t)), distance(x.Row(t-1), x.Row(t))}
		if step.Drawn > step.Actual+slack {
			tears = append(tears, step)
		}
	}
	return tears, nil
}

func checkPicture(points, picture *neuro.Trajectory) error {
	if points.Len() == 0 || picture.Len() != points.Len() {
		return fmt.Errorf("the picture has %d rows for %d points; there must be as many of each, and at least one", picture.Len(), points.Len())
	}
	return cmp.Or(param.Finite("a point's coordinate", points.Data...), param.Finite("a coordinate in the picture", picture.Data...))
}
