package percolation

import (
	"cmp"
	"context"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Lattice is a torus on which every site takes the majority of itself and its
// four neighbours, and then flips with a small chance. Noise, LongAxons and
// Inhibition are the paper's three control parameters.
type Lattice struct {
	Side  int
	Noise float64 // p
	// LongAxons is the share of the links between neighbours whose sources are shuffled.
	LongAxons float64
	// Inhibition above 0 adds an inhibitory layer. At this share of the places,
	// the two layers' sites vote for each other and not for themselves, and the
	// inhibitory one's vote is inverted. Only the excitatory layer is recorded.
	Inhibition float64
}

// Replicas is how many copies of a lattice run together. They share its long
// axons and its start, and each has noise of its own.
const Replicas = 64

// A Plan says how to run and what to record.
type Plan struct {
	Start Start
	// Transient steps are dropped. Then Samples are taken, Every so many steps; 0 means 1.
	Transient, Samples, Every int
	// Window is the number of samples in each measure of synchrony, or 0 for none.
	Window int
	Seed   uint64
}

func (p Plan) check(channels int) error {
	return cmp.Or(
		param.AtLeast("the transient", p.Transient, 0),
		param.Samples("the number of samples", p.Samples, channels),
		param.AtLeast("the interval between samples", p.Every, 0),
		param.Between("the window", p.Window, 0, p.Samples),
	)
}

// A Record has a channel for each replica. Its times count samples, not steps.
type Record struct {
	// Density is the share of active sites.
	Density *neuro.Trajectory
	// Synchrony has a sample for each window: the variance of the density over
	// the mean variance of the densities of 4 × 4 blocks. It is 1 when they all
	// swing together, and 1/16 when they are unrelated.
	Synchrony *neuro.Trajectory
}

const blocksPerSide = 4

func (l Lattice) check() error {
	return cmp.Or(
		param.Between("the side", l.Side, blocksPerSide, longestSide),
		param.Between("the noise", l.Noise, 0, 0.5),
		param.Between("the share of long axons", l.LongAxons, 0, 1),
		param.Between("the share of inhibitory links", l.Inhibition, 0, 1),
	)
}

// play calls sample for each of the plan's samples.
func (l Lattice) play(ctx context.Context, p Plan, sample func(t int, sites []uint64)) error {
	s, every := l.newSheet(p.Start, p.Seed), max(p.Every, 1)
	total := p.Transient + (p.Samples-1)*every + 1
	for step := range total {
		if since := step - p.Transient; since >= 0 && since%every == 0 {
			sample(since/every, s.now[:l.Side*l.Side])
		}
		s.advance(1)
		if step%64 != 0 {
			continue
		}
		if err := sweep.Report(ctx, step+1, total); err != nil {
			return err
		}
	}
	return sweep.Report(ctx, total, total)
}

// Film returns the first replica's sites at each sample, row by row, at 1 or 0.
func (l Lattice) Film(ctx context.Context, p Plan) (*neuro.Trajectory, error) {
	if err := cmp.Or(l.check(), p.check(l.Side*l.Side)); err != nil {
		return nil, err
	}
	film := neuro.New(p.Samples, neuro.Numbered("site", l.Side*l.Side)...)
	if err := l.play(ctx, p, func(t int, sites []uint64) {
		for i, word := range sites {
			film.Set(t, i, float64(word&1))
		}
	}); err != nil {
		return nil, err
	}
	return film, nil
}

// Run records all the replicas, on one core.
func (l Lattice) Run(ctx context.Context, p Plan) (Record, error) {
	if err := cmp.Or(l.check(), p.check(Replicas)); err != nil {
		return Record{}, err
	}
	names := neuro.Numbered("replica", Replicas)
	r := Record{neuro.New(p.Samples, names...), neuro.New(0, names...)}
	var (
		whole  moments
		blocks [blocksPerSide * blocksPerSide]moments
	)
	if err := l.play(ctx, p, func(t int, sites []uint64) {
		if copy(r.Density.Row(t), l.density(sites, 0, 1)); p.Window == 0 {
			return
		}
		whole.add(r.Density.Row(t))
		for b := range blocks {
			blocks[b].add(l.density(sites, b, blocksPerSide))
		}
		if (t+1)%p.Window != 0 {
			return
		}
		for replica := range Replicas {
			local := 0.0
			for b := range blocks {
				local += blocks[b].variance(replica) / float64(len(blocks))
			}
			r.Synchrony.Data = append(r.Synchrony.Data, whole.variance(replica)/local)
		}
		whole = moments{}
		clear(blocks[:])
	}); err != nil {
		return Record{}, err
	}
	return r, nil
}

// Sweep runs the lattices on every core. Each has its own stream of the plan's seed.
func Sweep(ctx context.Context, p Plan, lattices ...Lattice) ([]Record, error) {
	return sweep.Map(ctx, len(lattices), func(i int) (Record, error) {
		own := p
		own.Seed = neuro.Seed(p.Seed, i)
		return lattices[i].Run(sweep.WithProgress(ctx, nil), own)
	})
}

// density returns each replica's density in one of cuts × cuts blocks.
func (l Lattice) density(sites []uint64, block, cuts int) []float64 {
	edge := func(k int) int { return k * l.Side / cuts }
	left, right, top, bottom := edge(block%cuts), edge(block%cuts+1), edge(block/cuts), edge(block/cuts+1)
	var t tally
	for y := top; y < bottom; y++ {
		t.add(sites[y*l.Side+left : y*l.Side+right])
	}
	t.flush()
	for r := range t.counts {
		t.counts[r] /= float64((right - left) * (bottom - top))
	}
	return t.counts[:]
}

// moments gathers each replica's variance over a window.
type moments struct {
	count        float64
	sum, squares [Replicas]float64
}

func (m *moments) add(values []float64) {
	m.count++
	for r, v := range values {
		m.sum[r] += v
		m.squares[r] += v * v
	}
}

func (m *moments) variance(r int) float64 {
	mean := m.sum[r] / m.count
	return m.squares[r]/m.count - mean*mean
}
