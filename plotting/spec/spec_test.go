package spec_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/plotting/spec"
)

func ExampleFigure_Prepared() {
	f := spec.Figure{Panels: []spec.Panel{{Series: []spec.Series{{Kind: spec.Line, X: spec.Values{0, 10}, Y: spec.Values{0, 100}}}}}}
	p := f.Prepared().Panels[0]
	fmt.Println(*p.X.Range, *p.Y.Range, p.Series[0].Colour == spec.Blue)
	// Output: {0 10} {-5 105} true
}

func TestARasterComesBackFromJSON(t *testing.T) {
	rng := neuro.Rand(1)
	for round := range 60 {
		r := &spec.Raster{Rows: 1 + rng.IntN(400), Cols: 1 + rng.IntN(400)}
		if round%2 == 0 {
			r.Cols = r.Rows
		}
		for i := range r.Rows {
			for j := range r.Cols {
				kinds := []float64{math.Abs(math.Sin(float64(i)/20) - math.Sin(float64(j)/20)), float64((i + j) % 3), rng.Float64()}
				if r.Values = append(r.Values, kinds[round%3]); i+j == 5 {
					r.Values[len(r.Values)-1] = math.NaN()
				}
			}
		}
		var back spec.Raster
		data, err := json.Marshal(r)
		if err != nil || json.Unmarshal(data, &back) != nil || len(back.Values) != len(r.Values) {
			t.Fatalf("round %d: %v, and %d values of %d", round, err, len(back.Values), len(r.Values))
		}
		for i, v := range r.Values {
			if math.IsNaN(v) != math.IsNaN(back.Values[i]) || math.Abs(v-back.Values[i]) > 1.0/254 {
				t.Fatalf("round %d: value %d is %g, want %g", round, i, back.Values[i], v)
			}
		}
	}
}
