package foraging

import (
	"cmp"
	"fmt"
	"image"
	"math"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// Senses are all that an agent is told. None of them depends on where a goal is.
type Senses struct {
	// Obstacle is 1 for each [Move] that an obstacle or a wall would stop.
	Obstacle [moves]float64
	// Place has the rate of each place field, from 0 to 1. The fields are
	// Gaussian, and lie on a grid, row by row.
	Place []float64
	// Need is 1 for the agent's [Need], and 0 for the other.
	Need [needs]float64
}

// Place fields are at most so far apart, and have this standard deviation, in cells.
const fieldSpacing, fieldWidth = 4.0 / 3, 0.9

// fields returns the centres of the place fields along a side of so many cells.
func fields(cells int) []float64 {
	centres := make([]float64, 1+int(math.Ceil(float64(cells-1)/fieldSpacing)))
	for i := 1; i < len(centres); i++ {
		centres[i] = float64(i*(cells-1)) / float64(len(centres)-1)
	}
	return centres
}

func (w World) places() int { return len(fields(w.Size().X)) * len(fields(w.Size().Y)) }

// Sense returns what an agent with this need senses at a cell.
func (w World) Sense(at image.Point, need Need) (s Senses) {
	for m := range Move(moves) {
		s.Obstacle[m] = oneIf(!w.Free(at.Add(m.Step())))
	}
	for n := range Need(needs) {
		s.Need[n] = oneIf(n == need)
	}
	across := fields(w.Size().X)
	for _, y := range fields(w.Size().Y) {
		for _, x := range across {
			d := math.Hypot(x-float64(at.X), y-float64(at.Y)) / fieldWidth
			s.Place = append(s.Place, math.Exp(-d*d/2))
		}
	}
	return s
}

// fit refuses senses that an agent of so many place fields cannot take.
func (s Senses) fit(places int) error {
	if len(s.Place) != places {
		return fmt.Errorf("the senses have %d place fields, but the agent was made for a world with %d", len(s.Place), places)
	}
	return cmp.Or(param.Finite("a place's rate", s.Place...), param.Finite("an obstacle", s.Obstacle[:]...), param.Finite("a need", s.Need[:]...))
}
