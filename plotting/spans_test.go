package plotting_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/plotting"
)

func TestSpansKeepEveryLabelOrSayHowManyShareALane(t *testing.T) {
	labels := append(neuro.Numbered("mark", 20), "N2", "N2")
	times := sweep.Span(0, 21, 22)
	s, err := plotting.Spans(labels, times, times).Spec()
	if got := fmt.Sprint(s.Panels[0].Y); err != nil || !strings.Contains(got, "[{0 N2} {1 mark 0} ") || !strings.Contains(got, "{11 10 others}]") || len(s.Panels[0].Series[0].X) != 22 {
		t.Error(got, err)
	}
	for _, wrong := range []*plotting.Figure{plotting.Spans(labels, times, nil), plotting.Intervals(labels, []estimate.Estimate{{}})} {
		if _, err := wrong.Spec(); !strings.Contains(fmt.Sprint(err), "22 labels") {
			t.Error(err)
		}
	}
}
