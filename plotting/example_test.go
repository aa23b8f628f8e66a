package plotting_test

import (
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/plotting"
)

// In a cell, the chain would end in Show.
func Example() {
	waits := []float64{0.2, 0.3, 0.4, 1.1, 1.7, 2.5}
	figure := plotting.Binned(waits, 1).Density().Name("measured").
		Add(plotting.Curve(func(t float64) float64 { return math.Exp(-t) }, 0, 3).Name("fit")).
		X("wait (s)").Caption("The waits are about exponential.")

	s, err := figure.Spec()
	fmt.Printf("%.2f %v\n", s.Panels[0].Series[0].Y, err)
	// Output: [0.50 0.33 0.17] <nil>
}
