package signal_test

import (
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

func TestEnvelopeFollowsAGrowingSine(t *testing.T) {
	x := neuro.New(1000, "x")
	x.Rate, x.Start = 1000, 2
	for i := range x.Data {
		x.Data[i] = 7 + x.Time(i)*math.Sin(2*math.Pi*50*x.Time(i))
	}
	x.Data[999] = math.NaN()
	y, err := signal.Envelope(x, 20, 5)
	if err != nil || y.Len() != 197 || !math.IsNaN(y.Data[196]) {
		t.Fatalf("got %v, %v", y, err)
	}
	for i, got := range y.Data[:196] {
		if want := y.Time(i) / math.Sqrt2; math.Abs(got-want) > 0.002 {
			t.Fatalf("at %v s it is %v, want %v", y.Time(i), got, want)
		}
	}
	for _, bad := range [][2]int{{1, 1}, {1001, 1}, {20, 0}} {
		if _, err := signal.Envelope(x, bad[0], bad[1]); err == nil {
			t.Errorf("a window and step of %v were taken", bad)
		}
	}
}
