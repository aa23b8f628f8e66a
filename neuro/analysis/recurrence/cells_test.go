package recurrence_test

import (
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
)

// sparse has a third of its channels active, and these change every 50 samples.
func sparse(samples, channels int, seed uint64) *neuro.Trajectory {
	x, rng := neuro.New(samples, neuro.Numbered("unit", channels)...), neuro.Rand(seed)
	for t := range samples {
		for c := t / 50 % 3; c < channels; c += 3 {
			x.Row(t)[c] = rng.NormFloat64()
		}
	}
	return x
}

func TestCellsHaveTheBitsOfAt(t *testing.T) {
	check := func(p *recurrence.Plot, err error) *recurrence.Plot {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		rows, cols := p.Dims()
		cells := p.Cells()
		if len(cells) != rows*cols {
			t.Fatalf("%d cells for %d × %d", len(cells), rows, cols)
		}
		for at, got := range cells {
			if want := p.At(at/cols, at%cols); math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("cell (%d, %d) of %d × %d is %v, want %v", at/cols, at%cols, rows, cols, got, want)
			}
		}
		return p
	}
	for _, size := range [][2]int{{1, 1}, {3, 2}, {8, 64}, {61, 65}, {110, 140}} {
		x, y := sparse(size[0], size[1], 1), sparse(57, size[1], 2)
		y.Row(5)[size[1]-1], y.Row(54)[0] = math.NaN(), math.Inf(1)
		for metric := range recurrence.Supremum + 1 {
			for _, shade := range []recurrence.Shade{recurrence.Distance(), recurrence.Binary(3), recurrence.Exponential(3, 1)} {
				check(recurrence.New(x, metric, shade))
				check(recurrence.Cross(x, y, metric, shade))
			}
			a, b := check(recurrence.New(y, metric, recurrence.Gaussian(5))), check(recurrence.New(y, metric, recurrence.Inverse(2, 2)))
			check(recurrence.Joint(a, b))
		}
	}
}

func TestGradedShadesAreWithinRoundingOfTheirFormulas(t *testing.T) {
	x := neuro.FromSeries("x", make([]float64, 3000))
	for i := range x.Data {
		x.Data[i] = float64(i*i) / 3000
	}
	for shade, formula := range map[recurrence.Shade]func(d float64) float64{
		recurrence.Exponential(3, 1):   func(d float64) float64 { return math.Exp(-d / 3) },
		recurrence.Exponential(3, 0.5): func(d float64) float64 { return math.Exp(-math.Sqrt(d / 3)) },
		recurrence.Gaussian(4):         func(d float64) float64 { return math.Exp(-d * d / 32) },
	} {
		p, _ := recurrence.New(x, recurrence.Manhattan, shade)
		for i, d := range x.Data {
			if got, want := p.At(0, i), formula(d); math.Abs(got-want) > 1e-15*want {
				t.Fatalf("%v at %v is %v, want %v", shade, d, got, want)
			}
		}
	}
}

func BenchmarkCells(b *testing.B) {
	p, _ := recurrence.New(sparse(500, 140, 1), recurrence.Euclidean, recurrence.Exponential(3, 1))
	b.Run("together", func(b *testing.B) {
		for b.Loop() {
			p.Cells()
		}
	})
	b.Run("one by one", func(b *testing.B) {
		for b.Loop() {
			for at := range 500 * 500 {
				p.At(at/500, at%500)
			}
		}
	})
}
