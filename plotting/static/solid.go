package static

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// The view is the browser's first, in radians, without its perspective.
const elevation, azimuth = 20 * math.Pi / 180, 38 * math.Pi / 180

// paintSolid projects a 3-D panel into a cube from 0 to 1, with its three far walls ruled.
func (p *panel) paintSolid(area draw.Canvas) {
	scale := min(p.size.X/1.95, p.size.Y/1.6)
	project := func(v [3]float64) vg.Point {
		x, y, z := v[0]-0.5, v[1]-0.5, 0.9*(v[2]-0.5)
		across, away := x*math.Cos(azimuth)+y*math.Sin(azimuth), y*math.Cos(azimuth)-x*math.Sin(azimuth)
		return area.Center().Add(vg.Point{X: vg.Length(across), Y: vg.Length(z*math.Cos(elevation) + away*math.Sin(elevation) + 0.06)}.Scale(scale))
	}
	axes := [3]spec.Axis{p.X, p.Y, *p.Z}
	share := func(d int, v float64) float64 { return (v - axes[d].Range.Min) / axes[d].Range.Span() }
	// Each axis is labelled along one edge, and its lines run back from there over two walls.
	edges := [3][3][3]float64{
		{{0, 0, 0}, {0, 1, 0}, {0, 1, 1}},
		{{1, 0, 0}, {0, 0, 0}, {0, 0, 1}},
		{{0, 0, 0}, {0, 1, 0}, {1, 1, 0}},
	}
	outwards := [3]vg.Point{{X: -0.55, Y: -0.85}, {X: 0.7, Y: -0.7}, {X: -1}}
	for d, axis := range axes {
		rule := func(at float64) []vg.Point {
			var points []vg.Point
			for _, corner := range edges[d] {
				corner[d] = at
				points = append(points, project(corner))
			}
			return points
		}
		all := ticks(axis, 3.5)
		area.StrokeLines(pen(faint, 1), rule(0), rule(1))
		for _, t := range all {
			points := rule(share(d, t.Value))
			area.StrokeLines(pen(faint, 1), points)
			area.FillText(aligned(small, [3]draw.XAlignment{draw.XRight, draw.XLeft, draw.XRight}[d], draw.YCenter), points[0].Add(outwards[d].Scale(8*px)), t.Label)
		}
		area.StrokeLines(pen(soft, 1), []vg.Point{rule(0)[0], rule(1)[0]})
		style := aligned(normal, draw.XCenter, draw.YCenter)
		along := rule(1)[0].Sub(rule(0)[0])
		style.Rotation = math.Atan2(float64(along.Y), float64(along.X))
		area.FillText(style, rule(0.5)[0].Add(outwards[d].Scale(0.8*widest(small, all)+26*px)), axis.Label)
	}
	b := brush{Canvas: area, panel: p, at: func(s spec.Series, i int) vg.Point {
		return project([3]float64{share(0, s.X[i]), share(1, s.Y[i]), share(2, s.Z[i])})
	}}
	for _, s := range p.Series {
		b.series(s)
	}
	b.labels()
}
