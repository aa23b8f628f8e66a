// Package percolation is neuropercolation: random cellular automata as models
// of a cortical sheet, as Kozma and Freeman describe them (2009,
// doi:10.1016/j.neunet.2009.03.019).
//
// A [Rule] is the general form. A [Lattice] is the five-site majority rule,
// with long axons and inhibition, and runs 64 replicas at once. [MeanField] is
// that rule with no geometry.
package percolation

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math/bits"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Rule updates all the sites of a torus at once, each from the ball of sites
// with |dx| + |dy| ≤ Radius around it.
type Rule struct {
	Radius int // a, from 1 to 5
	// Arousal is the chance that an inactive site becomes active, and
	// Depression the chance that an active one becomes inactive.
	Arousal, Depression func(Ball) float64
}

// A Ball is the set of active sites around one, itself included.
type Ball struct {
	offsets []image.Point
	active  uint64
}

// Count returns the number of active sites.
func (b Ball) Count() int { return bits.OnesCount64(b.active) }

// Active reports whether the site at this offset is in the ball and active.
func (b Ball) Active(dx, dy int) bool {
	i := slices.Index(b.offsets, image.Pt(dx, dy))
	return i >= 0 && b.active>>i&1 == 1
}

// Majority returns the rule that follows the majority of five sites, and
// disobeys with the given chance.
func Majority(noise float64) Rule { return Rule{1, majority(noise).active, majority(noise).inactive} }

// A majority is its chance of disobeying.
type majority float64

func (noise majority) active(b Ball) float64 {
	if b.Count() >= 3 {
		return 1 - float64(noise)
	}
	return float64(noise)
}

func (noise majority) inactive(b Ball) float64 { return 1 - noise.active(b) }

// Life returns Conway's Game of Life. Its eight neighbours lie within the ball of radius 2.
func Life() Rule { return Rule{2, lives, dies} }

func lives(b Ball) float64 {
	square := 0 // the nine sites, the centre among them
	for i := range 9 {
		if b.Active(i%3-1, i/3-1) {
			square++
		}
	}
	if square == 3 || square == 4 && b.Active(0, 0) {
		return 1
	}
	return 0
}

func dies(b Ball) float64 { return 1 - lives(b) }

// A Start says which sites are active at first. Nil means all of them.
type Start func(x, y int) bool

// Scattered returns a start in which each site is active with this chance.
func Scattered(chance float64, seed uint64) Start { return scatter{chance, seed}.active }

type scatter struct {
	chance float64
	seed   uint64
}

func (s scatter) active(x, y int) bool {
	return neuro.Rand(neuro.Seed(neuro.Seed(s.seed, x), y)).Float64() < s.chance
}

const longestSide = 4096

// Film returns so many frames of a torus of side × side sites, the first being
// the start. A frame is one sample, with the sites row by row, at 1 or 0.
func (r Rule) Film(side, frames int, start Start, seed uint64) (*neuro.Trajectory, error) {
	if r.Arousal == nil || r.Depression == nil {
		return nil, errors.New("a rule needs both an arousal and a depression function")
	}
	if err := cmp.Or(param.Between("the radius", r.Radius, 1, 5), param.Between("the side", side, 2*r.Radius+1, longestSide), param.Samples("the number of frames", frames, side*side)); err != nil {
		return nil, err
	}
	var offsets []image.Point
	for dy := -r.Radius; dy <= r.Radius; dy++ {
		for reach, dx := r.Radius-max(dy, -dy), 0; dx <= 2*reach; dx++ {
			offsets = append(offsets, image.Pt(dx-reach, dy))
		}
	}
	rng, film := neuro.Rand(seed), neuro.New(frames, neuro.Numbered("site", side*side)...)
	for i := range side * side {
		if start == nil || start(i%side, i/side) {
			film.Data[i] = 1
		}
	}
	for t := 1; t < frames; t++ {
		before, now := film.Row(t-1), film.Row(t)
		for i, state := range before {
			ball := Ball{offsets: offsets}
			for k, d := range offsets {
				ball.active |= uint64(before[(i/side+d.Y+side)%side*side+(i+d.X+side)%side]) << k
			}
			change := r.Arousal
			if state == 1 {
				change = r.Depression
			}
			chance := change(ball)
			if err := param.Between("the chance of a change", chance, 0, 1); err != nil {
				return nil, fmt.Errorf("with %d active sites in the ball, %w", ball.Count(), err)
			}
			if now[i] = state; rng.Float64() < chance {
				now[i] = 1 - state
			}
		}
	}
	return film, nil
}
