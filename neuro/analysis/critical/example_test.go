package critical_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/neuro/analysis/critical"
)

func ExampleBisect() {
	root, _ := critical.Bisect(0, 2, 1e-7, func(x float64) bool { return x*x > 2 })
	fmt.Printf("%.6f\n", root)
	_, err := critical.Bisect(0, 1, 1e-7, func(x float64) bool { return x*x > 2 })
	fmt.Println(err)
	// Output:
	// 1.414214
	// the change has not happened by 1; search up to a higher value
}

func ExampleCrossing() {
	x, level := []float64{0, 1, 2, 3, 4, 5}, make([]float64, 6)
	fmt.Println(critical.Crossing(x, []float64{0.1, -0.1, 3, -1, 0.1, -2}, level))
	fmt.Println(critical.Crossing(x, x, level))
	// Output:
	// 2.75
	// NaN
}
