package plotting_test

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/plotting"
)

func TestTransitionsAreSharesOfTheWholeRow(t *testing.T) {
	counts, names := mat.NewDense(3, 3, []float64{0, 3, 1, 0, 0, 0, 1, 1, 0}), []string{"a", "b", "c"}
	for want, chosen := range map[string][]int{"[0 0.75 0.25 NaN NaN NaN 0.5 0.5 0] a (4)": nil, "[0 0.5 0.25 0] c (2)": {2, 0}} {
		s, err := plotting.Transitions(counts, names, chosen...).Spec()
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(s.Panels[0].Raster.Values, " ", s.Panels[0].Y.Ticks[0].Label); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for want, f := range map[string]*plotting.Figure{
		"no states":   plotting.Transitions(&mat.Dense{}, nil),
		"for 2 names": plotting.Transitions(counts, names[:2]),
		"no state 3":  plotting.Transitions(counts, names, 3),
	} {
		if _, err := f.Spec(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFramingHoldsAllThePoints(t *testing.T) {
	all := &neuro.Trajectory{Names: []string{"x", "y"}, Data: []float64{0, 10, 1, 11, -5, 30}}
	s, err := plotting.Portrait(all.Slice(0, 2)).Framing(all).Spec()
	if err != nil {
		t.Fatal(err)
	}
	if x, y := s.Panels[0].X.Range, s.Panels[0].Y.Range; x.Min > -5 || x.Max < 1 || x.Span() > 8 || y.Min > 10 || y.Max < 30 || y.Span() > 26 {
		t.Errorf("the frame is %v by %v", x, y)
	}
	if _, err := plotting.Portrait(all).Framing(neuro.New(3, "x")).Spec(); err == nil {
		t.Error("points of one coordinate made a frame")
	}
}
