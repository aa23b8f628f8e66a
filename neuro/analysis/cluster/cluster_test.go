package cluster_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/cluster"
)

// Rows 0 and 2 have r = ½. Row 1 has r = −1 and −½ with them, a mean distance of 1.75.
func ExampleByCorrelation() {
	tree, _ := cluster.ByCorrelation(neuro.FromMatrix(mat.NewDense(3, 3, []float64{1, 2, 3, 3, 2, 1, 1, 3, 2})))
	fmt.Printf("%v\n%.2f\n%.2f\n", tree.Order, tree.Place, tree.Height)
	// Output:
	// [0 2 1]
	// [0.00 0.00 1.00 1.00 NaN 0.50 0.50 2.00 2.00 NaN]
	// [0.00 0.50 0.50 0.00 NaN 0.50 1.75 1.75 0.00 NaN]
}

func ExamplePurity() {
	fmt.Println(cluster.Purity(neuro.FromSeries("x", []float64{0, 1, 3, 10, 11}), []string{"a", "a", "b", "b", "b"}))
	// Output: 0.8 <nil>
}
