// Package navigation is the agent of Kozma and Freeman (2009,
// doi:10.1016/j.neunet.2009.03.019), which a KIV steers to a goal, with simpler
// agents to compare it with. The two senses and the three phases are the
// paper's. The world and every number are ours.
package navigation

import (
	"fmt"
	"image"
	"math"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
)

// A World is a walled grid. X runs to the right and Y down.
type World struct {
	// Blocked has a row for each Y.
	Blocked     [][]bool
	Start, Goal image.Point
}

// A Move is one of eight directions, from 0 for east through 2 for south.
type Move int

var directions = [...]image.Point{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}

// ParseWorld reads a world drawn as text: "#" is an obstacle, "." is free, "S"
// is the start and "G" the goal. Blanks and empty lines are ignored. It fails
// unless the goal can be reached.
func ParseWorld(text string) (World, error) {
	var w World
	marks := map[rune]int{}
	for i, line := range strings.Split(text, "\n") {
		var row []bool
		for _, c := range strings.Join(strings.Fields(line), "") {
			switch marks[c]++; c {
			case 'S':
				w.Start = image.Pt(len(row), len(w.Blocked))
			case 'G':
				w.Goal = image.Pt(len(row), len(w.Blocked))
			case '#', '.':
			default:
				return World{}, fmt.Errorf("line %d of the world has %q; it may hold only # . S and G", i+1, c)
			}
			row = append(row, c == '#')
		}
		if len(row) == 0 {
			continue
		}
		if w.Blocked = append(w.Blocked, row); len(row) != len(w.Blocked[0]) {
			return World{}, fmt.Errorf("line %d of the world has %d cells, but the first row has %d", i+1, len(row), len(w.Blocked[0]))
		}
	}
	if marks['S'] != 1 || marks['G'] != 1 {
		return World{}, fmt.Errorf("the world has %d S and %d G; it needs one of each", marks['S'], marks['G'])
	}
	return w, w.check()
}

func (w World) check() error {
	if w.Shortest() < 1 {
		return fmt.Errorf("no path leads from the start %v to the goal %v", w.Start, w.Goal)
	}
	return nil
}

// RandomWorld returns 12 × 12 cells, each blocked with a chance of a fifth,
// with the goal at least six moves from the start.
func RandomWorld(seed uint64) World {
	const side = 12
	for rng := neuro.Rand(seed); ; {
		w := World{make([][]bool, side), image.Pt(rng.IntN(side), rng.IntN(side)), image.Pt(rng.IntN(side), rng.IntN(side))}
		for y := range side {
			for range side {
				w.Blocked[y] = append(w.Blocked[y], rng.Float64() < 0.2)
			}
		}
		if w.Shortest() >= 6 {
			return w
		}
	}
}

// Free reports whether a cell is inside the walls and not blocked.
func (w World) Free(at image.Point) bool {
	return at.Y >= 0 && at.Y < len(w.Blocked) && at.X >= 0 && at.X < len(w.Blocked[at.Y]) && !w.Blocked[at.Y][at.X]
}

// Shortest returns the fewest moves from the start to the goal, or −1 if none get there.
func (w World) Shortest() int {
	moves := map[image.Point]int{w.Start: 0}
	for queue := []image.Point{w.Start}; len(queue) > 0 && w.Free(w.Start); queue = queue[1:] {
		if queue[0] == w.Goal {
			return moves[w.Goal]
		}
		for _, d := range directions {
			next := queue[0].Add(d)
			if _, seen := moves[next]; !seen && w.Free(next) {
				moves[next], queue = moves[queue[0]]+1, append(queue, next)
			}
		}
	}
	return -1
}

// Senses have a value for each [Move].
type Senses struct {
	// Obstacle is 1/k² for an obstacle or wall k cells away.
	Obstacle []float64
	// Goal is the cosine of the angle to the goal, or 0 where that is negative.
	Goal []float64
}

// Sense returns what the agent senses at a cell.
func (w World) Sense(at image.Point) Senses {
	var s Senses
	way := w.Goal.Sub(at)
	for _, d := range directions {
		k := 1
		for w.Free(at.Add(d.Mul(k))) {
			k++
		}
		s.Obstacle = append(s.Obstacle, 1/float64(k*k))
		s.Goal = append(s.Goal, max(0, float64(way.X*d.X+way.Y*d.Y)/(length(d)*max(length(way), 1))))
	}
	return s
}

func length(p image.Point) float64 { return math.Hypot(float64(p.X), float64(p.Y)) }

// progress returns how much nearer to the goal a move would lead, and whether it is free.
func (w World) progress(at image.Point, m Move) (nearer float64, free bool) {
	next := at.Add(directions[m])
	return length(w.Goal.Sub(at)) - length(w.Goal.Sub(next)), w.Free(next)
}

// Floor returns the world as a matrix to draw, with a row for each Y: 1 at an obstacle, and 0 elsewhere.
func (w World) Floor() *mat.Dense {
	columns := 1
	for _, row := range w.Blocked {
		columns = max(columns, len(row))
	}
	floor := mat.NewDense(max(len(w.Blocked), 1), columns, nil)
	for y, row := range w.Blocked {
		for x, blocked := range row {
			if blocked {
				floor.Set(y, x, 1)
			}
		}
	}
	return floor
}
