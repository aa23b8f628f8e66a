package foraging_test

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/neuro/models/foraging"
)

// A crammer walks into the east wall until it has had ten lessons, and then goes west.
type crammer struct{ had []foraging.Lesson }

func (c *crammer) Learn(lessons []foraging.Lesson) error {
	c.had = append(c.had, lessons...)
	return nil
}

func (c *crammer) Choose(foraging.Senses) (foraging.Move, error) {
	if len(c.had) < 10 {
		return foraging.East, nil
	}
	return foraging.West, nil
}

func TestACourseGivesEachLessonOnce(t *testing.T) {
	w, pupil := must(foraging.ParseWorld("F . . . . . . .")), &crammer{}
	scores := must(w.Course(pupil, []int{0, 9, 10}, 5, 1))
	if len(scores) != 3 || scores[0] != scores[1] || scores[1].Arrivals() != 0 || scores[2].Arrivals() != 100 {
		t.Error(scores)
	}
	if fmt.Sprint(pupil.had) != fmt.Sprint(must(w.Lessons(10, 1))) {
		t.Error("it had", pupil.had)
	}
	for _, stages := range [][]int{nil, {5, 2}, {-1, 2}} {
		if _, err := w.Course(pupil, stages, 5, 1); err == nil {
			t.Error("no error for", stages)
		}
	}
}

func TestAScoresShares(t *testing.T) {
	s := foraging.Score{Walks: 4, Found: 3, Right: 1, Moves: 50, Blind: 5}
	if got := []float64{s.Finds(), s.RightGoals(), s.FreeMoves(), s.Length()}; !slices.Equal(got, []float64{75, 25, 90, 12.5}) {
		t.Error(got)
	}
}

func TestDrawingAWalk(t *testing.T) {
	w := must(foraging.ParseWorld("F . . . . . . ."))
	steps := []foraging.Step{{From: image.Pt(1, 0), Chosen: foraging.West}, {From: image.Pt(7, 0), To: image.Pt(7, 0), Chosen: foraging.South}}
	if got := fmt.Sprint(foraging.Track(steps)); got != "[1 0 NaN 7] [0 0 NaN 0] [0 0.5 0.51 1]" {
		t.Error(got)
	}
	if got := fmt.Sprint(foraging.Arrows(steps)); got != "[1.3 7] [0 -0.3] [-0.6 0] [0 0.6]" {
		t.Error(got)
	}
	if !w.Arrives(steps[0]) || w.Arrives(steps[1]) {
		t.Error("only the first step ends at the food")
	}
}
