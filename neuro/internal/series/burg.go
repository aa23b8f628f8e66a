package series

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Burg fits autoregressions of rising order by Burg's method, whose models are always stable.
// The caller decides when to stop: it calls Next, and then Add if it wants that order.
type Burg struct {
	// Weights are those of x[t−1], x[t−2], … in x[t].
	Weights           []float64
	forward, backward [][]float64
}

// NewBurg starts at order 0, over every unbroken stretch of x.
func NewBurg(x []float64) *Burg {
	b := &Burg{}
	for from, to := range Stretches(x) {
		b.forward, b.backward = append(b.forward, slices.Clone(x[from:to])), append(b.backward, slices.Clone(x[from:to]))
	}
	return b
}

// Next returns the next order's reflection coefficient, and the summed squares and the number of the errors that give it.
func (b *Burg) Next() (k, power float64, terms int) {
	for s := range b.forward {
		if len(b.forward[s]) > 0 {
			f, back := b.forward[s][1:], b.backward[s][:len(b.backward[s])-1]
			b.forward[s], b.backward[s] = f, back
			k, power, terms = k+floats.Dot(f, back), power+floats.Dot(f, f)+floats.Dot(back, back), terms+len(f)
		}
	}
	return 2 * k / power, power, terms
}

// Add takes the order whose coefficient Next has just returned.
func (b *Burg) Add(k float64) {
	for s, f := range b.forward {
		for i, back := range b.backward[s] {
			f[i], b.backward[s][i] = f[i]-k*back, back-k*f[i]
		}
	}
	mirrored := slices.Clone(b.Weights)
	slices.Reverse(mirrored)
	floats.AddScaled(b.Weights, -k, mirrored)
	b.Weights = append(b.Weights, k)
}
