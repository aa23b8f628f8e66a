package signal_test

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

const referenceDir = "../../../../shared/reference/rqa/"

// A referenceCase holds SciPy's results for the first N values of a column.
type referenceCase struct {
	File, Column                           string
	N, Order, Nperseg, Noverlap, Segments  int
	Fs, Low, High                          float64
	Amplitude, Phase, Filtered, Freqs, Psd []float64
}

func (c referenceCase) series(t *testing.T) *neuro.Trajectory {
	text, err := os.ReadFile(referenceDir + c.File)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	x := neuro.New(c.N, c.Column)
	x.Rate = c.Fs
	for i := range x.Data {
		if x.Data[i], err = strconv.ParseFloat(rows[i+1][slices.Index(rows[0], c.Column)], 64); err != nil {
			t.Fatal(err)
		}
	}
	return x
}

func TestAgainstSciPy(t *testing.T) {
	text, err := os.ReadFile(referenceDir + "signal.json")
	if err != nil {
		t.Skip("the reference values are absent:", err)
	}
	var cases struct{ Hilbert, Bandpass, Welch []referenceCase }
	if err := json.Unmarshal(text, &cases); err != nil || len(cases.Hilbert)*len(cases.Bandpass)*len(cases.Welch) == 0 {
		t.Fatal("no cases were read:", err)
	}
	for _, c := range cases.Hilbert {
		amplitude, phase, err := signal.Analytic(c.series(t))
		sameAngle := func(a, b float64) bool { return math.Abs(math.Remainder(a-b, 2*math.Pi)) < 1e-9 }
		if err != nil || !floats.EqualApprox(amplitude.Data, c.Amplitude, 1e-9) || !floats.EqualFunc(phase.Data, c.Phase, sameAngle) {
			t.Errorf("the analytic signal of %d samples of %s differs (%v)", c.N, c.File, err)
		}
	}
	for _, c := range cases.Bandpass {
		got, err := signal.Band{Low: c.Low, High: c.High, Order: c.Order}.Filter(c.series(t))
		if err != nil || !floats.EqualApprox(got.Data, c.Filtered, 1e-8) {
			t.Errorf("%s filtered at order %d differs (%v)", c.File, c.Order, err)
		}
	}
	for _, c := range cases.Welch {
		got, err := signal.Welch{Segment: c.Nperseg, Overlap: c.Noverlap}.Spectra(c.series(t))
		if err != nil || got[0].Segments != c.Segments || !floats.EqualApprox(got[0].Frequency, c.Freqs, 1e-12) ||
			floats.Distance(got[0].Power, c.Psd, math.Inf(1)) > 1e-9*floats.Max(c.Psd) {
			t.Errorf("the spectrum of %s differs (%v)", c.File, err)
		}
	}
}
