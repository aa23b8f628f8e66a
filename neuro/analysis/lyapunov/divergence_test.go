package lyapunov_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
)

// The logistic map at r = 4 has the exponent ln 2.
func ExampleNeighbours() {
	x := neuro.New(3000, "x")
	for t, v := 0, 0.3; t < x.Len(); t, v = t+1, 4*v*(1-v) {
		x.Set(t, 0, v)
	}
	d, _ := lyapunov.Neighbours{Theiler: 1, Horizon: 20}.Diverge(context.Background(), x)
	fmt.Printf("%.2f a step\n", d.Exponent)
	// Output: 0.69 a step
}

func TestExponentsOfFlowsFromOneChannel(t *testing.T) {
	x, y, z := -5.0, -7.0, 20.0
	lorenz := func(float64) float64 {
		for range 200 {
			x, y, z = x+1e-3*(y-x), y+1e-4*(x*(28-z)-y), z+1e-4*(x*y-8*z/3)
		}
		return x
	}
	for name, c := range map[string]struct {
		next            func(t float64) float64
		want, tolerance float64
	}{
		"Lorenz":            {lorenz, 0.906, 0.1},
		"damped oscillator": {func(t float64) float64 { return math.Exp(-0.05*t) * math.Sin(7*t) }, -0.05, 0.005},
		"torus":             {func(t float64) float64 { return math.Sin(7*t) + math.Sin(7*math.Phi*t) }, 0, 0.02},
	} {
		series := neuro.New(15_000, "x")
		series.Rate = 50
		for i := range series.Data {
			series.Data[i] = c.next(series.Time(i))
		}
		series.Data[7000] = math.NaN()
		states, _ := embedding.Delay(series, 5, 8)
		d, err := lyapunov.Neighbours{Theiler: 50, Horizon: 300}.Diverge(t.Context(), states)
		if err != nil || !(math.Abs(d.Exponent-c.want) < c.tolerance) {
			t.Errorf("%s: %v a second from point %d to %d, %v; want %v", name, d.Exponent, d.From, d.To, err, c.want)
		}
	}
	if _, err := (lyapunov.Neighbours{Theiler: 1, Horizon: 5}).Diverge(t.Context(), neuro.New(100, "x")); err == nil {
		t.Error("a constant has an exponent")
	}
}
