package endtoend

import (
	"bytes"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/workspace"
)

func TestTenMinutesFromPython(t *testing.T) {
	u := newUser(t)
	l := u.open(t)
	l.await(workspace.Start)
	if n := l.runAll(); n != 3 || strings.Count(l.text(), "Not done yet") != 3 {
		t.Fatalf("it has %d figures, or does not run to its last exercise", n)
	}
	l.edit("current := 1.2", "current := 2.0")
	l.shows("MarkY", "At an input of 2\\.")
	l.settle()

	// Half an answer stops nothing, and a whole one is tried on the edited neuron, which spikes every 14 ms.
	l.retype("ms int) float64 {\n\tpanic(exercise.Todo)", "ms int) float64 {\n\treturn spikes /")
	l.retype("level float64) int {\n\tpanic(exercise.Todo)", "level float64) int {\n\tn := 0\n\tfor t := range v[1:] {\n\t\tif v[t] < level && v[t+1] >= level {\n\t\t\tn++\n\t\t}\n\t}\n\treturn n")
	l.Run(`await jupyterapp.commands.execute('notebook:run-all-cells')`)
	l.shows("tutor.SpikeCount", "^Right.* has 14 spikes")
	l.shows("tutor.Gaps", "^Not done yet")

	l.do("docmanager:save")
	_, exported := l.get("/nbconvert/html/notebooks/00-start.ipynb", true)
	write(u.path("exported.html"), exported)
	for _, page := range []string{"exported.html", strings.TrimSpace(u.neurolab("report", "start"))} {
		tab := browsertest.New(t)
		tab.Open(u.path(page))
		folded := browsertest.Eval[int](tab, `[...document.querySelectorAll('details:not([open]) > summary')].filter(s => /Hint|Solution/.test(s.textContent)).length`)
		if tab.Figures() != 3 || tryExperiments(t, tab) != 1 || folded != 6 || bytes.Contains(exported, []byte(ipynb.MarkStart)) {
			t.Errorf("%s lacks a figure or its slider, has %d folds, or is out of date", page, folded)
		}
	}
	if stdout, stderr, err := u.try(install(), "run", "start"); err != nil || !strings.Contains(stdout, "Counting spikes: Right") || !strings.Contains(stderr, "A firing rate") {
		t.Errorf("run says nothing of the attempts: %v\n%s%s", err, stdout, stderr)
	}
	plain := u.text(strings.TrimSpace(u.neurolab("report", "start", "--no-run", "--no-exercises", "--format", "md")))
	if strings.Contains(plain, "Exercise 1") || strings.Contains(plain, "Solution") || strings.Contains(plain, ipynb.MarkStart) || !strings.Contains(plain, "--no-exercises") {
		t.Errorf("without its exercises, the report is:\n%s", plain)
	}
}
