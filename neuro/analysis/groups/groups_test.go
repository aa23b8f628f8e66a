package groups_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro/analysis/groups"
)

// The figures here are those of SciPy's ttest_ind, ttest_rel, permutation_test, nct and false_discovery_control.
var a, b = []float64{4.1, 5.3, 3.8, 4.9, 5.0}, []float64{6.2, 5.1, 7.9, 6.6, 5.8, 9.0}

func ExampleUnpaired() {
	d, _ := groups.Unpaired(a, b, 1)
	fmt.Printf("%.4f, g = %.2f, p = %.6f of at least %.4f\n", d.Mean, d.Effect, d.P, d.Least)
	// Output: 2.1467 [0.6099, 3.6835], g = 1.70 [0.37, 3.29], p = 0.006494 of at least 0.0022
}

func ExamplePaired() {
	d, _ := groups.Paired(a, b[:5], 1)
	fmt.Printf("%.4f, p = %v of at least %v\n", d.Mean, d.P, d.Least)
	// Output: 1.7000 [-0.2963, 3.6963], p = 0.125 of at least 0.0625
}

func ExampleHolm() {
	fmt.Printf("%.2f\n", groups.Holm([]float64{0.04, 0.01, math.NaN(), 0.03}))
	fmt.Printf("%.2f\n", groups.Discoveries(map[float64]int{0.01: 1, 0.03: 1, 0.04: 2, 0.5: 1}))
	// Output:
	// [0.06 0.03 NaN 0.06]
	// map[0.01:0.05 0.03:0.05 0.04:0.05 0.50:0.50]
}

func TestLevelAndCoverage(t *testing.T) {
	const runs = 200
	for name, test := range map[string]func(a, b []float64, seed uint64) (groups.Difference, error){"unpaired": groups.Unpaired, "paired": groups.Paired} {
		for _, n := range []int{7, 16} { // every relabelling, and a sample of them
			alarms, found, covered := 0, 0, 0
			for seed := range uint64(runs) {
				a, b := known.White(n, 2*seed), known.White(n, 2*seed+1)
				same, _ := test(a, b, seed)
				floats.AddConst(2, b)
				apart, _ := test(a, b, seed)
				for count, is := range map[*int]bool{&alarms: same.P <= 0.05, &found: apart.P <= 0.05, &covered: apart.Effect.Covers(map[string]float64{"unpaired": 2, "paired": math.Sqrt2}[name])} {
					if is {
						*count++
					}
				}
			}
			if alarms < 2 || alarms > 20 || found < 150 || covered < 180 || covered > 198 {
				t.Errorf("%s, %d subjects: of %d, %d false alarms, %d found and %d covered", name, n, runs, alarms, found, covered)
			}
		}
	}
}

func TestSetsThatDoNotVary(t *testing.T) {
	for _, test := range []func(a, b []float64, seed uint64) (groups.Difference, error){groups.Unpaired, groups.Paired} {
		if d, err := test([]float64{1, 1, 1}, []float64{1, 1, 1}, 1); err != nil || d.P != 1 || !math.IsNaN(d.Effect.Value) {
			t.Error(d, err)
		}
		if d, err := test([]float64{1, 1, 1}, []float64{2, 2, 2}, 1); err != nil || d.P != d.Least || d.P < 0.1 {
			t.Error(d, err)
		}
		if _, err := test([]float64{1}, []float64{2}, 1); err == nil {
			t.Error("one subject was tested")
		}
	}
}
