package foraging

import "math"

// Track returns a walk as a line to draw: where each move starts, and its number.
// Where the agent was carried off, as from the food in [World.Roam], the line reaches that cell and breaks.
func Track(steps []Step) (x, y, times []float64) {
	for k, s := range steps {
		x, y, times = append(x, float64(s.From.X)), append(y, float64(s.From.Y)), append(times, float64(k))
		if k+1 < len(steps) && steps[k+1].From != s.To {
			x, y = append(x, float64(s.To.X), math.NaN()), append(y, float64(s.To.Y), math.NaN())
			times = append(times, float64(k)+0.5, float64(k)+0.51)
		}
	}
	return x, y, times
}

// Arrows returns the chosen moves as arrows to draw, each in the middle of its cell: their tails, and their lengths along x and y.
func Arrows(steps []Step) (x, y, dx, dy []float64) {
	const length = 0.6
	for _, s := range steps {
		way := s.Chosen.Step()
		across, down := length*float64(way.X), length*float64(way.Y)
		x, y = append(x, float64(s.From.X)-across/2), append(y, float64(s.From.Y)-down/2)
		dx, dy = append(dx, across), append(dy, down)
	}
	return x, y, dx, dy
}

// Arrives reports whether a step ends at the goal that was needed.
func (w World) Arrives(s Step) bool { return w.Distance(s.To, s.Need) == 0 }
