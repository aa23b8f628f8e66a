package neuro_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
)

func Example() {
	x, _ := neuro.FromChannels([]string{"Fz", "Cz"}, []float64{1, 2, 3, 4}, []float64{5, 6, 7, 8})
	x.Rate = 2
	late, _ := x.Slice(2, 4).Select("Cz")
	fmt.Println(x)
	fmt.Println(late.Data, "at", late.Times(), late.TimeUnit())
	// Output:
	// 4 samples × 2 channels at 2 Hz
	// [7 8] at [1 1.5] s
}

func TestATrajectoryIsItsMatrix(t *testing.T) {
	m := mat.NewDense(3, 2, []float64{1, 2, 3, 4, 5, 6})
	x := neuro.FromMatrix(m)
	if !mat.Equal(x, m) || !mat.Equal(x.T(), m.T()) || !slices.Equal(x.Channel(1), mat.Col(nil, 1, m)) {
		t.Errorf("got %v", x.Data)
	}
}

func TestOnlySlicesShareStorage(t *testing.T) {
	x := neuro.New(4, "a", "b")
	x.Units = []string{"mV", "µV"}
	part, clone := x.Slice(1, 3), x.Clone()
	picked, _ := x.Pick(1, 0)
	x.Set(1, 0, 9)
	if part.At(0, 0) != 9 || clone.At(1, 0) != 0 || picked.At(1, 1) != 0 || picked.Unit(0) != "µV" {
		t.Errorf("the slice is %v, the clone %v, and the pick %v in %q", part.Data, clone.Data, picked.Data, picked.Units)
	}
	if part.Data = append(part.Data, 7, 7); x.At(3, 0) != 0 {
		t.Error("growing a slice overwrote what follows it")
	}
}

func TestSliceKeepsToWhatExists(t *testing.T) {
	x := neuro.FromSeries("a", []float64{0, 1, 2, 3})
	for bounds, want := range map[[2]int][]float64{{-5, 2}: {0, 1}, {3, 99}: {3}, {3, 1}: {}, {9, 12}: {}} {
		if got := x.Slice(bounds[0], bounds[1]); !slices.Equal(got.Data, want) || !slices.Equal(got.Times(), want) {
			t.Errorf("%v gave %v at %v", bounds, got.Data, got.Times())
		}
	}
}

func TestRefusals(t *testing.T) {
	x := neuro.New(1, "a", "b")
	second := func(_ *neuro.Trajectory, err error) error { return err }
	for want, err := range map[string]error{
		"they run from 0 to 1":       second(x.Pick(2)),
		"no channel was chosen":      second(x.Select()),
		`the channels are ["a" "b"]`: second(x.Select("c")),
		"2 names were given for 1":   second(neuro.FromChannels(x.Names, []float64{1})),
		`"b" has 2 samples, but "a"`: second(neuro.FromChannels(x.Names, []float64{1}, []float64{1, 2})),
		"needs at least one channel": second(neuro.FromChannels(nil)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestStreamsOfNeighbouringSeedsDoNotOverlap(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(100) {
		for stream := range 100 {
			seen[neuro.Rand(neuro.Seed(seed, stream)).Uint64()] = true
		}
	}
	if len(seen) != 100*100 {
		t.Errorf("10,000 streams began in only %d ways", len(seen))
	}
}
