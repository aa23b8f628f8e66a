package plotting_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/spec"
)

func power(p int) *plotting.Figure {
	return plotting.LineOf([]int{1, 2, 3}, func(x int) (int, float64) { return x, math.Pow(float64(x), float64(p)) })
}

// drawn says what a panel's series are called, and what they hold.
func drawn(p spec.Panel) (all string) {
	for _, s := range p.Series {
		all += fmt.Sprintf("%s %v %v; ", s.Name, []float64(s.X), []float64(s.Y))
	}
	return all
}

func TestEachNamesItsSeriesAndStylesThemAll(t *testing.T) {
	p := panelOf(t, plotting.Each([]int{1, 2, 3}, func(p int) *plotting.Figure {
		if p == 2 {
			return power(p).Name("square").Add(power(0))
		}
		return power(p)
	}).Dashed())
	if want := "1 [1 2 3] [1 2 3]; square [1 2 3] [1 4 9]; 2 [1 2 3] [1 1 1]; 3 [1 2 3] [1 8 27]; "; drawn(p) != want {
		t.Errorf("got %s\nwant %s", drawn(p), want)
	}
	if slices.ContainsFunc(p.Series, func(s spec.Series) bool { return !s.Dashed }) {
		t.Error("a series is not dashed")
	}
}

func TestFacetsAreHeadedAndCanShareAnAxis(t *testing.T) {
	s, err := plotting.Facets(2, []int{1, 3}, func(p int) *plotting.Figure {
		return plotting.Panels(power(p), power(-p).Titlef("1/x^%d", p))
	}).SameY().Captionf("%d%%", 5).Spec()
	if err != nil || len(s.Grid()) != 2 || s.Caption != "5%" {
		t.Fatal(s.Grid(), s.Caption, err)
	}
	for i, want := range []string{"1", "1/x^1", "3", "1/x^3"} {
		if p := s.Panels[i]; p.Title != want || *p.Y.Range != *s.Panels[0].Y.Range || p.Y.Range.Min > 1.0/27 || p.Y.Range.Max < 27 {
			t.Errorf("panel %d is %q, over %v", i, p.Title, p.Y.Range)
		}
	}
	if r := panelOf(t, plotting.Stack(power(1), plotting.Sequence(make([]int, 11))).SameX()).X.Range; *r != (spec.Range{Min: 0, Max: 10}) {
		t.Errorf("x runs over %v", r)
	}
}

func TestEstimatesKeepTheirIntervals(t *testing.T) {
	all := []estimate.Estimate{{Value: 2, Low: 1, High: 4}, {Value: 6, Low: 5, High: 9}}
	for i, f := range []*plotting.Figure{
		plotting.Estimates([]int{0, 1}, all), plotting.EstimatesOf([]int{0, 1}, func(k int) estimate.Estimate { return all[k] }),
		plotting.EstimateBars([]string{"a", "b"}, all), plotting.Ribbon([]int{0, 1}, all).Name("one"),
	} {
		series := panelOf(t, f).Series
		first, last := series[0], series[len(series)-1]
		if got := fmt.Sprint(first.Low, last.Y, first.High); got != "[1 5] [2 6] [4 9]" || first.Colour != last.Colour {
			t.Errorf("figure %d has %s, in %s and %s", i, got, first.Colour, last.Colour)
		}
	}
}

func TestRowfKeepsTextInItsCell(t *testing.T) {
	table := plotting.Headings("name", "share").Rowf("%s|%.1f%%", "a|b", 2.25).Rowf("|%d", 7)
	names, err := table.Texts("name")
	if shares, _ := table.Texts("share"); err != nil || fmt.Sprintf("%q", append(names, shares...)) != `["a|b" "" "2.2%" "7"]` {
		t.Error(names, shares, err)
	}
}

func TestSubjectsAreJoinedAcrossTheirLevels(t *testing.T) {
	p := panelOf(t, plotting.Subjects([]string{"before", "after"}, func(level string) ([]string, []float64) {
		if level == "before" {
			return []string{"a", "b"}, []float64{1, 3}
		}
		return []string{"b", "c"}, []float64{5, 9}
	}))
	if got := fmt.Sprint(p.Series[0].Y, p.Series[2].Y); got != "[1 NaN 3 5 NaN 9 NaN] [2 7]" {
		t.Error(got)
	}
}

func TestNetworksAreDrawnAsTheyAreWired(t *testing.T) {
	if links := panelOf(t, plotting.Network(mat.NewDense(2, 2, []float64{0, 0, 3, 0}), []string{"a", "b"})).Series[0].Links; len(links) != 1 ||
		links[0].From != 0 || links[0].To != 1 || links[0].Weight != 3 {
		t.Errorf("the links are %+v", links)
	}
	// The senses are last, so the order of the sets is the reverse of that of the names.
	chain := topology.Wiring{Names: []string{"c", "b", "a"}, Links: []topology.Link{{From: 2, To: 1, Weight: 1}, {From: 1, To: 0, Weight: 0}, {From: 0, To: 1, Weight: -50}, {From: 1, To: 1, Weight: 2}}}
	p, err := chain.Partition()
	if err != nil {
		t.Fatal(err)
	}
	layers := panelOf(t, plotting.Layers(p))
	for _, s := range layers.Series[:3] {
		for _, l := range s.Links {
			if step := math.Round(s.X[l.To] - s.X[l.From]); step != map[string]float64{"forward": 1, "cross": 0, "backward": -1}[s.Name] {
				t.Errorf("a %s link moves by %g columns", s.Name, step)
			}
		}
	}
	blocks := panelOf(t, plotting.Blocks(p))
	if got := fmt.Sprint(blocks.Raster.Values, *blocks.Scale.Range, len(blocks.Marks)); got != "[0 0 0 1 2 -50 0 0 0] {-4 4} 6" {
		t.Error(got)
	}
	plane := panelOf(t, plotting.Eigenvalues([]complex128{2 - 1i}))
	for i, x := range plane.Series[0].X {
		if math.Abs(math.Hypot(x, plane.Series[0].Y[i])-1) > 1e-12 || fmt.Sprint(plane.Series[1].X, plane.Series[1].Y) != "[2] [-1]" {
			t.Fatal(drawn(plane))
		}
	}
}

func TestRecurrencesLieOverTheTrajectorysTime(t *testing.T) {
	x := neuro.New(4, "a")
	x.Rate, x.Start = 2, 10
	if p := panelOf(t, plotting.Recurrences(mat.NewDense(4, 4, nil), x)); p.Raster.X != (spec.Range{Min: 9.75, Max: 11.75}) || p.Y.Label != "time (s)" || !p.Y.Time {
		t.Errorf("%v, %+v", p.Raster.X, p.Y)
	}
}

func TestMistakesInArrangingAreNamed(t *testing.T) {
	none := func(int) *plotting.Figure { return nil }
	for want, f := range map[string]*plotting.Figure{
		"is nil":                 plotting.Each([]int{1}, none),
		"to combine is nil":      plotting.Facets(1, []int{1}, none).SameX(),
		"no items":               plotting.Facets(1, nil, power),
		"1 cells for 2 headings": plotting.Headings("a", "b").Rowf("%s", "x|y"),
		"start one with":         power(1).Rowf("a"),
		"not of plain text":      plotting.Table(plotting.Numbers("n", "", []int{1})).Rowf("2"),
		"each of 1 names":        plotting.Network(mat.NewDense(2, 2, nil), []string{"a"}),
		"no levels":              plotting.Subjects(nil, nil),
		"1 names and 0 values":   plotting.Subjects([]string{"a"}, func(string) ([]string, []float64) { return []string{"x"}, nil }),
		"Weights: ":              plotting.Weights(topology.Wiring{Links: []topology.Link{{To: 3}}}),
		"Layers: ":               plotting.Layers(topology.Partition{}),
		"Blocks: ":               plotting.Blocks(topology.Partition{}),
	} {
		if _, err := f.Spec(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
