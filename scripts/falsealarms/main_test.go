package main

import (
	"os"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
)

func TestTheBound(t *testing.T) {
	if !holds([]int{28, 20, 15}, 400, level) || holds([]int{40, 0, 0}, 400, level) || holds([]int{30, 30, 30, 30}, 400, level) {
		t.Error("7% in one column must pass; 10% in one, or 7.5% in all, must not")
	}
}

func TestEveryTestedMeasureIsInTheManualsTable(t *testing.T) {
	manual, err := os.ReadFile("../../docs/measures.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range measure.Catalogue() {
		if listed := strings.Contains(string(manual), "\n| "+e.Name+" | "); listed != (e.NoP == "") {
			t.Errorf("%s: in the table, %v; why it has no p: %q", e.Name, listed, e.NoP)
		}
	}
}

func TestAShortRunFindsChaosAndNotNoise(t *testing.T) {
	s := settings{samples: 1000, seed: 1}
	counts, err := s.count(t.Context(), []column{noises[1], chaos[1]}, 10, s.measures([]measure.Entry{{Name: "prediction_error"}}))
	if err != nil || counts[0][0] > 2 || counts[0][1] < 9 {
		t.Error(counts, err)
	}
	if apart, err := s.notebook(t.Context(), correlated, 1); err != nil || len(apart) != len(notebookRows) {
		t.Error(apart, err)
	}
}
