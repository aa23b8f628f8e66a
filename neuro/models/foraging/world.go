// Package foraging is an agent that needs a memory: it must find food and water
// that it cannot sense. Its [Brain] is the KIV of Kozma and Freeman's Fig. 2
// (2009, doi:10.1016/j.neunet.2009.03.019), in which a cortex, a hippocampus and
// a forebrain converge on an amygdala. An [Associator] and [Wander] are its rivals.
//
// The three kinds of sense, and learning under positive and negative
// reinforcement, are the paper's. The world, the wiring and every number are ours.
package foraging

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Need is the agent's inner state. Each has its own goal.
type Need int

// The needs.
const (
	Hunger Need = iota
	Thirst
	needs = 2
)

// Goal names what the need is for: "food" or "water".
func (n Need) Goal() string {
	if n == Thirst {
		return "water"
	}
	return "food"
}

func (n Need) other() Need { return Hunger + Thirst - n }

// A Move is a step to one of four neighbours.
type Move int

// The moves.
const (
	East Move = iota
	South
	West
	North
	moves = 4
)

func (m Move) String() string {
	if m < East || m > North {
		return fmt.Sprint(int(m))
	}
	return [moves]string{"east", "south", "west", "north"}[m]
}

// Step returns the change of place that a move makes. X runs to the right and Y down.
func (m Move) Step() image.Point {
	return image.Pt(int(oneIf(m == East)-oneIf(m == West)), int(oneIf(m == South)-oneIf(m == North)))
}

// longestSide bounds a world, since its hippocampus grows with its area.
const longestSide = 30

// A World is a walled grid with food, and perhaps water. Every free cell has a
// way to each. Make one with [ParseWorld] or [OpenWorld]; it never changes.
type World struct {
	blocked [][]bool
	goals   []image.Point
	// away has, for each goal, the fewest moves to it from each free cell.
	away []map[image.Point]int
}

// ParseWorld reads a world drawn as text: "#" is an obstacle, "." is free, "F"
// is the food and "W", which may be left out, the water. Blanks and empty lines
// are ignored. An error counts rows and columns from 1.
func ParseWorld(text string) (World, error) {
	var (
		blocked [][]bool
		marks   [needs][]image.Point
	)
	for line := range strings.Lines(strings.ReplaceAll(text, "\r", "\n")) {
		var row []bool
		for _, c := range strings.Join(strings.Fields(line), "") {
			at := image.Pt(len(row), len(blocked))
			if need := strings.IndexRune("FW", c); need >= 0 {
				if marks[need] = append(marks[need], at); len(marks[need]) > 1 {
					return World{}, fmt.Errorf("%s of the world has a second %c; the first is in %s", where(at), c, where(marks[need][0]))
				}
			} else if c != '#' && c != '.' {
				return World{}, fmt.Errorf("%s of the world has %q; it may hold only # . F and W", where(at), c)
			}
			row = append(row, c == '#')
		}
		if len(row) == 0 {
			continue
		}
		if blocked = append(blocked, row); len(row) != len(blocked[0]) {
			return World{}, fmt.Errorf("row %d of the world has %d cells, but row 1 has %d", len(blocked), len(row), len(blocked[0]))
		}
	}
	if marks[Hunger] == nil {
		return World{}, errors.New("the world has no food: mark one cell with F")
	}
	return newWorld(blocked, slices.Concat(marks[:]...))
}

func where(at image.Point) string { return fmt.Sprintf("row %d, column %d", at.Y+1, at.X+1) }

// OpenWorld returns a square world with no obstacles, and food at a random cell
// that does not touch the wall.
func OpenWorld(side int, seed uint64) (World, error) {
	if err := param.Between("the world's side", side, 3, longestSide); err != nil {
		return World{}, err
	}
	rng := neuro.Rand(seed)
	return newWorld(slices.Repeat([][]bool{make([]bool, side)}, side), []image.Point{{1 + rng.IntN(side-2), 1 + rng.IntN(side-2)}})
}

func newWorld(blocked [][]bool, goals []image.Point) (World, error) {
	w := World{blocked: blocked, goals: goals}
	if err := cmp.Or(
		param.Between("the world's width", w.Size().X, 1, longestSide),
		param.Between("the world's height", w.Size().Y, 1, longestSide),
		param.AtLeast("the number of free cells that are no goal", len(w.Cells())-len(goals), 1),
	); err != nil {
		return World{}, err
	}
	for need, goal := range goals {
		away := map[image.Point]int{goal: 0}
		for queue := []image.Point{goal}; len(queue) > 0; queue = queue[1:] {
			for m := range Move(moves) {
				next := queue[0].Add(m.Step())
				if _, seen := away[next]; !seen && w.Free(next) {
					away[next], queue = away[queue[0]]+1, append(queue, next)
				}
			}
		}
		for _, at := range w.Cells() {
			if _, reached := away[at]; !reached {
				return World{}, fmt.Errorf("no way leads from %s of the world to the %s in %s; moves are never diagonal, so open a way, or fill the cells that are shut off with #",
					where(at), Need(need).Goal(), where(goal))
			}
		}
		w.away = append(w.away, away)
	}
	return w, nil
}

// Moved returns the world with its food at another cell, chosen at random from [World.Starts].
func (w World) Moved(seed uint64) (World, error) {
	if err := w.has(Hunger); err != nil {
		return World{}, err
	}
	starts, goals := w.Starts(), slices.Clone(w.goals)
	goals[Hunger] = starts[neuro.Rand(seed).IntN(len(starts))]
	return newWorld(w.blocked, goals)
}

func (w World) has(need Need) error {
	switch {
	case w.goals == nil:
		return errors.New("the world is empty: make it with ParseWorld or OpenWorld")
	case need == Thirst && len(w.goals) < needs:
		return errors.New("the world has no water for a thirsty agent: mark one cell with W")
	}
	return param.Between("the need", need, Hunger, Thirst)
}

// Size returns the width and the height.
func (w World) Size() image.Point {
	if len(w.blocked) == 0 {
		return image.Point{}
	}
	return image.Pt(len(w.blocked[0]), len(w.blocked))
}

// Goals returns the place of each goal, by its [Need].
func (w World) Goals() []image.Point { return slices.Clone(w.goals) }

// Free reports whether a cell is inside the walls and not blocked.
func (w World) Free(at image.Point) bool {
	return at.In(image.Rectangle{Max: w.Size()}) && !w.blocked[at.Y][at.X]
}

// Cells returns the free cells, row by row.
func (w World) Cells() (cells []image.Point) {
	for y, row := range w.blocked {
		for x, blocked := range row {
			if !blocked {
				cells = append(cells, image.Pt(x, y))
			}
		}
	}
	return cells
}

// Floor returns 1 for each obstacle and 0 for each free cell, ready to draw.
func (w World) Floor() *mat.Dense {
	floor := mat.NewDense(max(w.Size().Y, 1), max(w.Size().X, 1), nil)
	floor.Apply(func(y, x int, _ float64) float64 { return oneIf(!w.Free(image.Pt(x, y))) }, floor)
	return floor
}

// Distance returns the fewest moves from a cell to a need's goal, or −1 if the
// cell is not free or there is no such goal.
func (w World) Distance(from image.Point, need Need) int {
	if w.has(need) != nil || !w.Free(from) {
		return -1
	}
	return w.away[need][from]
}

// Starts returns the cells from which walks are tested: those that are at least
// 5 moves from every goal or, in a world that has none, the farthest.
func (w World) Starts() (starts []image.Point) {
	farthest := 0
	for _, at := range w.Cells() {
		nearest := 5
		for _, away := range w.away {
			nearest = min(nearest, away[at])
		}
		if nearest > farthest {
			farthest, starts = nearest, nil
		}
		if nearest == farthest {
			starts = append(starts, at)
		}
	}
	return starts
}

func oneIf(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
