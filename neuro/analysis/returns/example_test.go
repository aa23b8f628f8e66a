package returns_test

import (
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/returns"
)

func Example() {
	for _, series := range [][]float64{
		{3, 2, 1, 1},
		{1, 2, 1.001, 1},
		{1, 2, 3, 1.001},
		{1, 2, 3, 4},
		{1, math.NaN()},
	} {
		r, err := returns.Classify(neuro.FromSeries("x", series), 0.01)
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(r.Kind, r.Lag)
	}
	// Output:
	// fixed point 1
	// periodic 3
	// close return 3
	// other 0
	// a sample is NaN; it must be a finite number
}
