package episodes_test

import (
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
)

func split(t *testing.T, values ...float64) episodes.Episodes {
	t.Helper()
	es, err := episodes.Split(neuro.FromSeries("x", values), 0.5, 0.5)
	if err != nil {
		t.Fatal(err)
	}
	return es
}

func TestTallyCountsOnlyTheEndsThatAreSeen(t *testing.T) {
	var all, opening episodes.Tally
	for _, record := range [][]float64{{1, 1, 0, 1, 1, 1}, {0, 1, 0}, {1, math.NaN(), 1, 1, 0}} {
		all.Add(split(t, record...))
		opening.AddOpening(split(t, record...))
	}
	if all != (episodes.Tally{Time: 9, Ends: 3}) || opening != (episodes.Tally{Time: 3, Ends: 1}) {
		t.Error(all, opening)
	}
}

func TestTallyFindsAMeanThatIsLongerThanTheRecords(t *testing.T) {
	var tally episodes.Tally
	rng := neuro.Rand(1)
	for range 5000 {
		record := make([]float64, 40)
		for i := range min(len(record), 1+int(50*rng.ExpFloat64())) {
			record[i] = 1
		}
		tally.Add(split(t, record...))
	}
	if math.Abs(tally.Mean()-50) > 4 {
		t.Error(tally.Mean())
	}
}
