package stability

import (
	"cmp"
	"math"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Design describes a random network in layers of nearly equal size, which are
// also the sets of its partition. The last sixth of each layer after the first
// are motor neurons. Each pair of neurons has its own random numbers, so
// changing a share or a gain leaves every other link as it was.
type Design struct {
	Neurons, Layers          int
	Forward, Cross, Backward Links
	// OneWay lets cross links run only to a higher-numbered neuron, so that they form no cycle.
	OneWay bool
	Seed   uint64
}

// Links describes the connections of one kind.
type Links struct {
	// Share is the chance that each possible link exists.
	Share float64
	// Gain scales the weights, which are Gaussian with a standard deviation of
	// Gain/√(neurons in a layer). At 0 there are no such links.
	Gain float64
}

// Partition builds the wiring and returns its partition. Every neuron beyond the
// first layer has at least one forward link to it, whatever the share.
func (d Design) Partition() (topology.Partition, error) {
	err := cmp.Or(
		param.Between("the number of layers", d.Layers, 2, mostRows),
		param.Between("the number of neurons, at one or more a layer,", d.Neurons, d.Layers, mostRows),
		param.Positive("the gain of forward links", d.Forward.Gain),
	)
	for kind, links := range []Links{d.Forward, d.Cross, d.Backward} {
		name := topology.Kind(kind).String() + " links"
		err = cmp.Or(err, param.Between("the share of "+name, links.Share, 0, 1), param.AtLeast("the gain of "+name, links.Gain, 0))
	}
	if err != nil {
		return topology.Partition{}, err
	}
	layer, senders := make([]int, d.Neurons), make([][]int, d.Layers)
	for k := range d.Layers {
		first, end := k*d.Neurons/d.Layers, (k+1)*d.Neurons/d.Layers
		for i := first; i < end; i++ {
			if layer[i] = k; k == 0 || i < end-(end-first)/6 {
				senders[k] = append(senders[k], i)
			}
		}
	}
	rng, w := neuro.Rand(d.Seed), topology.Wiring{Names: neuro.Numbered("neuron", d.Neurons)}
	spread := math.Sqrt(float64(d.Layers) / float64(d.Neurons))
	for to := len(senders[0]); to < d.Neurons; to++ {
		before := senders[layer[to]-1]
		certain := before[rng.IntN(len(before))]
		for step, group := range senders[layer[to]-1:] {
			links := []Links{d.Forward, d.Cross, d.Backward}[min(step, 2)]
			for _, from := range group {
				chance, weight := rng.Float64(), links.Gain*spread*rng.NormFloat64()
				barred := d.OneWay && layer[from] == layer[to] && from >= to
				if (chance < links.Share || from == certain) && weight != 0 && !barred {
					w.Links = append(w.Links, topology.Link{From: from, To: to, Weight: weight})
				}
			}
		}
	}
	return w.Partition()
}

// Network builds the design's network: see [New].
func (d Design) Network() (Network, error) {
	p, err := d.Partition()
	if err != nil {
		return Network{}, err
	}
	return New(p)
}
