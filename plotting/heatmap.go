package plotting

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/plotting/spec"
)

const (
	// longestSide is more cells than a screen has pixels for.
	longestSide = 2000
	// A film is cut to this many frames, and this many cells in all.
	mostFrames, mostFilmCells = 2000, 4_000_000
)

// Heatmap draws a matrix as it is written, with row 0 at the top and cell
// (i, j) at y = i, x = j. A side longer than 2,000 is shrunk by averaging.
// The matrix is read once, row by row, so it may compute its cells on demand.
// If it is not shrunk, and has a method Cells() []float64 that returns all its
// rows in a new slice, as a recurrence plot has, that is called instead.
func Heatmap(m mat.Matrix) *Figure {
	if m == nil {
		return New().failf("Heatmap got no matrix")
	}
	rows, cols := m.Dims()
	if rows == 0 || cols == 0 {
		return New().failf("Heatmap got an empty matrix, of %d × %d", rows, cols)
	}
	r := cells(rows, cols)
	r.Rows, r.Cols = min(rows, longestSide), min(cols, longestSide)
	if whole, ok := m.(interface{ Cells() []float64 }); ok && r.Rows == rows && r.Cols == cols {
		r.Values = whole.Cells()
	}
	if len(r.Values) != rows*cols {
		r.Values = spec.Average(rows, cols, r.Rows, r.Cols, m.At)
	}
	f := single(spec.Panel{Raster: r, Scale: &spec.Scale{Label: "value"}, Y: spec.Axis{Reverse: true}})
	if r.Rows != rows || r.Cols != cols {
		f.spec.Notes = []string{fmt.Sprintf("%d × %d cells are shown as %d × %d averages.", rows, cols, r.Rows, r.Cols)}
	}
	return f
}

func cells(rows, cols int) *spec.Raster {
	return &spec.Raster{
		Rows: rows, Cols: cols,
		X: spec.Range{Min: -0.5, Max: float64(cols) - 0.5},
		Y: spec.Range{Min: -0.5, Max: float64(rows) - 0.5},
	}
}

// Over places a heat map on real axes: x has the evenly spaced position of each
// column, and y of each row. Row 0 is then at the bottom.
func (f *Figure) Over(x, y []float64) *Figure {
	if f.err != nil {
		return f
	}
	if len(f.spec.Panels) != 1 || f.spec.Panels[0].Raster == nil {
		return f.failf("Over applies to one heat map")
	}
	p := &f.spec.Panels[0]
	r := *p.Raster
	r.X, r.Y = f.edges("x", x, r.Cols), f.edges("y", y, r.Rows)
	p.Raster, p.Y.Reverse = &r, false
	return f
}

func (f *Figure) edges(axis string, centres []float64, shown int) spec.Range {
	n := len(centres)
	if min(n, longestSide) != shown {
		f.failf("Over got %d positions along %s for %d cells", n, axis, shown)
		return spec.Range{}
	}
	step := 1.0
	if n > 1 {
		step = (centres[n-1] - centres[0]) / float64(n-1)
	}
	for i, c := range centres {
		if off := (c - centres[0]) - step*float64(i); !(step > 0 && max(off, -off) <= step/100) {
			f.failf("Over needs rising, evenly spaced positions along %s; for others use XTicks and YTicks", axis)
			break
		}
	}
	return spec.Range{Min: centres[0] - step/2, Max: centres[n-1] + step/2}
}

// Strip draws a trajectory as colour, with time along x and a row for each channel.
func Strip(x *neuro.Trajectory) *Figure {
	if x.Len() == 0 {
		return New().failf("the trajectory has no samples to draw")
	}
	f := Heatmap(x.T()).Over(x.Times(), counting(x.Width())).FlipY()
	f.spec.Panels[0].X = timeAxis(x)
	const mostNames = 64
	if x.Width() > mostNames {
		return f.Y("channel")
	}
	return f.YTicks(x.Names...).Height(min(max(13*x.Width(), 28*min(x.Width(), 5)), 560))
}

// Movie plays a trajectory as a film with a scrubber: each sample is a frame,
// its channels laid out in rows of the given length.
func Movie(x *neuro.Trajectory, columns int) *Figure {
	if x.Len() == 0 || columns < 1 || x.Width()%columns != 0 {
		return New().failf("Movie cannot lay out %v in rows of %d", x, columns)
	}
	r := cells(x.Width()/columns, columns)
	frames := max(min(mostFrames, mostFilmCells/x.Width()), 1)
	every := (x.Len() + frames - 1) / frames
	for t := 0; t < x.Len(); t += every {
		r.Values, r.Times = append(r.Values, x.Row(t)...), append(r.Times, x.Time(t))
	}
	f := single(spec.Panel{Raster: r, Scale: &spec.Scale{}, Y: spec.Axis{Reverse: true}})
	if every > 1 {
		f.spec.Notes = []string{fmt.Sprintf("The film shows one sample in %d.", every)}
	}
	return f.Equal().NoAxes().Scrubber(timeAxis(x).Label)
}

// Recurrences draws a matrix that compares each state of a trajectory with each other one, such as a recurrence plot.
// Both axes are the trajectory's time, which a [Figure.Scrubber] moves.
func Recurrences(m mat.Matrix, x *neuro.Trajectory) *Figure {
	time := timeAxis(x).Label
	return Heatmap(m).Over(x.Times(), x.Times()).Equal().TimeX().TimeY().X(time).Y(time)
}
