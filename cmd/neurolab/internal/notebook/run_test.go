package notebook_test

import (
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func TestASkippedCellIsNeitherPlannedNorHeldAgainstGoNB(t *testing.T) {
	n := &ipynb.Notebook{Format: 4, Cells: []*ipynb.Cell{
		{Type: "code", Source: "skipped := 1", Metadata: wire.Bundle{"tags": []byte(`["skip-execution"]`)}},
		{Type: "code", Source: "var kept = 1"},
	}}
	plan, err := notebook.Plan(n)
	if err != nil || strings.Contains(string(plan), "skipped") || !strings.Contains(string(plan), "kept") {
		t.Errorf("%v, with the plan %s", err, plan)
	}
	if needs := notebook.Needs(n); needs != nil {
		t.Errorf("it needs %v", needs)
	}
}
