package fsd

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// An Index judges a picture of some prototypes, from the distances g between
// them in the picture and the true distances D.
type Index int

// The paper's two indices.
const (
	// MaxMin is the least g. Higher is better.
	MaxMin Index = iota
	// Stress is the sum of |g − D| over the pairs. Lower is better.
	Stress
)

// Of returns the index of a picture, which has a row for each of the prototypes.
func (i Index) Of(prototypes, picture *neuro.Trajectory) (float64, error) {
	if err := i.check(prototypes); err != nil {
		return 0, err
	}
	if picture.Len() != prototypes.Len() {
		return 0, fmt.Errorf("the picture has %d points for %d prototypes", picture.Len(), prototypes.Len())
	}
	return i.of(distances(prototypes), distances(picture)), nil
}

func (i Index) check(prototypes *neuro.Trajectory) error {
	if prototypes.Len() < 2 {
		return fmt.Errorf("a viewpoint is judged on at least 2 prototypes, and there are %d", prototypes.Len())
	}
	return cmp.Or(param.Between("the index", i, MaxMin, Stress), param.Finite("a prototype's coordinate", prototypes.Data...))
}

func (i Index) of(actual, drawn []float64) float64 {
	if i == MaxMin {
		return floats.Min(drawn)
	}
	return floats.Distance(drawn, actual, 1)
}

func distances(points *neuro.Trajectory) (pairs []float64) {
	for i := range points.Len() {
		for j := range i {
			pairs = append(pairs, floats.Distance(points.Row(i), points.Row(j), 2))
		}
	}
	return pairs
}

// Separation is the least distance between two points as a share of the
// greatest. It has no scale, so it can compare an FSD picture with any other.
// It is NaN for fewer than two distinct points.
func Separation(picture *neuro.Trajectory) float64 {
	pairs := distances(picture)
	if len(pairs) == 0 {
		return math.NaN()
	}
	return floats.Min(pairs) / floats.Max(pairs)
}

// Alopex searches for a good view, in the paper's form of ALOPEX (Harth and
// Tzanakou 1974): every coordinate of every centre moves by ±Δ at random, and
// the move is kept if the index improves.
type Alopex struct {
	Index Index
	// Box holds the centres.
	Box Box
	// Moves is the number of moves tried. Over them Δ falls evenly from 0.3 to
	// 0.001 of the box's side.
	Moves int
	// Widths lets each dispersion move too, by a factor of exp(±Δ).
	Widths bool
}

const firstStep, lastStep = 0.3, 0.001

// An Optimum is the best view found.
type Optimum struct {
	View View
	// History has the index at the start, and after each move.
	History []float64
}

// Optimise improves a view of the prototypes. It leaves start as it is.
func (a Alopex) Optimise(ctx context.Context, start View, prototypes *neuro.Trajectory, seed uint64) (Optimum, error) {
	if err := cmp.Or(
		a.Index.check(prototypes), a.Box.check(), start.check(prototypes.Width()), start.check(len(a.Box.Low)),
		param.Samples("the number of moves", a.Moves, 1),
	); err != nil {
		return Optimum{}, err
	}
	actual, picture := distances(prototypes), neuro.New(prototypes.Len(), start.Names...)
	judge := func(v View) float64 {
		v.fill(picture, prototypes)
		return a.Index.of(actual, distances(picture))
	}
	clone := func() View { return View{start.Centres.Clone(), slices.Clone(start.Widths), slices.Clone(start.Names)} }
	best, tried, rng := clone(), clone(), neuro.Rand(seed)
	history := []float64{judge(best)}
	for move := range a.Moves {
		step := firstStep + (lastStep-firstStep)*float64(move)/float64(max(a.Moves-1, 1))
		either := func() float64 { return step * float64(2*rng.IntN(2)-1) }
		for i, q := range best.Centres.Data {
			low, high := a.Box.Low[i%len(a.Box.Low)], a.Box.High[i%len(a.Box.Low)]
			tried.Centres.Data[i] = min(max(q+either()*(high-low), low), high)
		}
		for k := 0; a.Widths && k < len(best.Widths); k++ {
			tried.Widths[k] = best.Widths[k] * math.Exp(either())
		}
		index := history[move]
		if now := judge(tried); (a.Index == MaxMin && now > index) || (a.Index == Stress && now < index) {
			best, tried, index = tried, best, now
		}
		history = append(history, index)
		if err := sweep.Report(ctx, move+1, a.Moves); err != nil {
			return Optimum{}, err
		}
	}
	return Optimum{best, history}, nil
}
