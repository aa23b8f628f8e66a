package correlation_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/correlation"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
)

func ExamplePairs_Dimension() {
	s, _ := correlation.Pairs{Theiler: 5}.Dimension(context.Background(), neuro.FromSeries("x", known.Henon(8000, 1)), 4, 1)
	fmt.Printf("%.1f\n", s.Slope)
	// Output: 1.2
}

func TestOnlyAnAttractorHasADimension(t *testing.T) {
	for name, c := range map[string]struct {
		signal known.Signal
		want   float64
	}{
		"Lorenz": {known.Lorenz(28, 0.05), 2.05}, "Rössler": {known.Rossler(5.7, 0.5), 1.9}, "a cycle": {known.Rossler(3.5, 0.3), 1},
		"white": {known.White, 0}, "AR": {known.AR, 0}, "1/f": {known.Pink, 0}, "rounded": {known.Signal(known.AR).Through(math.Round), 0},
		"a walk": {known.Shaped(func(f float64) float64 { return 1 / f }), 0}, "narrow": {known.Passed(0.038, 0.042), 0}, "narrower": {known.Passed(0.0395, 0.0405), 0},
	} {
		for seed := range uint64(2) {
			x := c.signal(5000, seed)
			delay := embedding.Decay(x)
			s, err := correlation.Pairs{Theiler: 5 * delay}.Dimension(t.Context(), neuro.FromSeries("x", x), 4, delay)
			if (err != nil) != (c.want == 0) || math.Abs(s.Slope-c.want) > 0.1*c.want {
				t.Errorf("%s, seed %d: %v, %v; want %v", name, seed, s.Slope, err, c.want)
			}
		}
	}
}
