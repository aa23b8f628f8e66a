package percolation

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// MeanField is the majority rule on Side × Side sites that each draw their five
// voters afresh, from anywhere, at every step. Only the density then matters.
type MeanField struct {
	Side  int
	Noise float64
}

// Next returns the expected density a step after this one.
func (m MeanField) Next(density float64) float64 {
	majority := density * density * density * (10 - 15*density + 6*density*density)
	return m.Noise + (1-2*m.Noise)*majority
}

// Order returns |2·density − 1| at the stable fixed point of [MeanField.Next].
// It is 0 above a noise of 7/30.
func (m MeanField) Order() float64 {
	if m.Noise >= 7.0/30 {
		return 0
	}
	// With s = 2·density − 1, a fixed point has 3s⁴ − 10s² + 15 = 8/(1 − 2p).
	return math.Sqrt((5 - math.Sqrt(24/(1-2*m.Noise)-20)) / 3)
}

// Run records the density of as many replicas as a [Lattice] has. There are no
// blocks, and so no synchrony.
func (m MeanField) Run(ctx context.Context, p Plan) (Record, error) {
	if err := cmp.Or(Lattice{Side: m.Side, Noise: m.Noise}.check(), p.check(Replicas)); err != nil {
		return Record{}, err
	}
	sites, first := float64(m.Side*m.Side), 0.0
	for i := range m.Side * m.Side {
		if p.Start == nil || p.Start(i%m.Side, i/m.Side) {
			first++
		}
	}
	channels, err := sweep.Map(ctx, Replicas, func(replica int) ([]float64, error) {
		rng, density, samples := neuro.Rand(neuro.Seed(p.Seed, replica)), first/sites, make([]float64, p.Samples)
		steps := p.Transient
		for t := range samples {
			for range steps {
				if density = m.Next(density); density > 0 && density < 1 {
					density = distuv.Binomial{N: sites, P: density, Src: rng}.Rand() / sites
				}
			}
			samples[t], steps = density, max(p.Every, 1)
		}
		return samples, nil
	})
	if err != nil {
		return Record{}, err
	}
	density, err := neuro.FromChannels(neuro.Numbered("replica", Replicas), channels...)
	return Record{Density: density}, err
}
