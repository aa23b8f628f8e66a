package endtoend

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
	"github.com/neurolab-go/neurolab/neuro/models/intermittency"
	"github.com/neurolab-go/neurolab/notebooks/claims"
)

// events counts what notebook 01 does, with the library alone.
func events(seed uint64, threshold float64) int {
	return len(must(episodes.Find(must(intermittency.PaperNetwork().Run(320000, seed)), threshold)).Turbulent())
}

func TestClaimsFollowTheParameters(t *testing.T) {
	count := newUser(t).check("intermittency", "-p", "seed=2", "-p", "threshold=0.3")[1]
	if want := events(2, 0.3); *count.Value != float64(want) || want == events(1, 0.3) || count.Verdict == claims.Reproduced {
		t.Errorf("got %+v, want a count of %d", count, want)
	}
}

// The how-to tests its model against a closed form, and says that coarse steps fail.
func TestTheHowToDoesAsItSays(t *testing.T) {
	u, howTo := newUser(t), filepath.Join(module, "docs", "how-to.ipynb")
	for setting, want := range map[string]claims.Verdict{"substeps=50": claims.Reproduced, "substeps=2": claims.NotReproduced} {
		if got := u.check(howTo, "-p", setting); len(got) != 2 || got[0].Verdict != want || got[1].Verdict != want {
			t.Errorf("%s gives %+v, want both %s", setting, got, want)
		}
	}
	tab := browsertest.New(t)
	tab.Open(u.path(strings.TrimSpace(u.neurolab("report", howTo))))
	if figures, sliders := tab.Figures(), tryExperiments(t, tab); figures != 4 || sliders != 1 {
		t.Errorf("its report has %d figures and %d sliders", figures, sliders)
	}
}

func TestAUsersOwnNotebook(t *testing.T) {
	u := newUser(t)
	setUp := must(ipynb.Parse(must(workspace.Original("01-intermittency")).Data))
	const name = `deep down/"it's" é.ipynb`
	for _, c := range setUp.Cells {
		if c.Tagged("setup") {
			u.notebook(name, "var (n = 3; label = ``)", string(c.Source),
				"%%\nfmt.Print(label, neuro.New(n, `x`).Len())\nplotting.Sequence([]int{1, 6 / n}).Show()")
		}
	}
	source := must(os.ReadFile(u.path(name)))
	if out := u.neurolab("run", name, "-p", "n=2", "-p", "label=$(a) `\"", "-o", "out.ipynb"); out != "$(a) `\"2" {
		t.Errorf("it printed %q", out)
	}
	if !bytes.Contains(must(os.ReadFile(u.path("out.ipynb"))), []byte(`"image/png"`)) {
		t.Error("the saved run has no picture")
	}

	// The footer's command makes the same report again.
	path := u.path(strings.TrimSpace(u.neurolab("report", name, "-p", "label=a b", "--format", "md")))
	first := must(os.ReadFile(path))
	check(os.Remove(path))
	u.env = []string{"PATH=" + filepath.Dir(install()) + ":" + os.Getenv("PATH")}
	u.run("sh", "-c", string(regexp.MustCompile("```sh\n(.*)\n").FindSubmatch(first)[1]))

	u.refused("cell 3: panic: runtime error: integer divide by zero at Cell [3], line 3", "report", name, "-p", "n=0", "--format", "md")
	u.refused(`no parameter "m": there are n, label`, "run", name, "-p", "m=1")
	u.refused("parameter n: it takes a whole number", "check", name, "-p", "n=many")
	u.refused("never changed", "run", name, "-o", name)
	u.refused("no notebook \"nsd\"", "report", "nsd")
	u.refused("no format \"doc\"", "report", name, "--format", "doc")
	if !bytes.Equal(first, must(os.ReadFile(path))) || !bytes.Equal(source, must(os.ReadFile(u.path(name)))) {
		t.Error("the report or the notebook has changed")
	}

	u.env = []string{"PATH="}
	u.refused("no gonb on PATH", "run", name, "--kernel", "gonb")
	if page := must(os.ReadFile(u.path(strings.TrimSpace(u.neurolab("report", "out.ipynb", "--no-run"))))); !bytes.Contains(page, []byte("Figure 1.")) {
		t.Error("the saved outputs were not exported")
	}
}

func TestACellsWarningReachesTheTerminal(t *testing.T) {
	u := newUser(t)
	u.notebook("mine.ipynb", "%%\ncell.Note(`all is well`)\ncell.Warn(`a gap`)")
	if stdout, stderr, err := u.try(install(), "run", "mine.ipynb"); err != nil || stdout != "" || !strings.Contains(stderr, "\nwarning: a gap\n") {
		t.Errorf("it printed %q and %q, %v", stdout, stderr, err)
	}
}

func TestAnalyze(t *testing.T) {
	u, table := newUser(t), "time,<b>Cz</b>,=Pz\n"
	run := must(intermittency.PaperNetwork().Run(1500, 1))
	for i := range run.Len() {
		table += fmt.Sprintf("%g,%g,%g\n", float64(i)/100, run.At(i, 0), run.At(i, 1))
	}
	const name = `"it's" é.csv`
	write(u.path(name), []byte(table))
	tab := browsertest.New(t)
	tab.Open(u.path(strings.TrimSpace(u.neurolab("analyze", name, "--surrogates", "3"))))
	if tab.Figures() < 8 || !strings.Contains(browsertest.Eval[string](tab, `document.body.innerText`), "<b>Cz</b>") || len(tab.Errors()) > 0 {
		t.Errorf("the report lacks figures, or a channel's name; errors %q", tab.Errors())
	}

	if text := browsertest.Eval[string](tab, `document.body.textContent`); strings.Contains(text, "Exercise") || strings.Contains(text, "exercise.Todo") {
		t.Error("a report on a recording has the lesson's exercises")
	}

	programs := func() []string { return must(filepath.Glob(filepath.Join(must(cache.Dir("programs")), "[^.]*"))) }
	before := programs()
	write(u.path("second.csv"), []byte(table))
	u.neurolab("analyze", "second.csv", "--surrogates", "2", "--start", "0.5", "--channels", "0", "--format", "md")
	if built := slices.DeleteFunc(programs(), func(path string) bool { return slices.Contains(before, path) }); len(built) > 0 {
		t.Errorf("a second file had %d cells compiled", len(built))
	}
}

func TestKIVDrawsARealEEG(t *testing.T) {
	path := filepath.Join(module, "..", "shared", "reference", "recordings", "eeg_139ch.edf")
	if _, err := os.Stat(path); err != nil {
		t.Skip("the reference recordings are not here:", err)
	}
	u, tab := newUser(t), browsertest.New(t)
	tab.Open(u.path(strings.TrimSpace(u.neurolab("report", "kiv", "-p", "recording="+path))))
	title := browsertest.Eval[string](tab, `(async () => {
		const figure = neurolabV1.figureOf([...document.querySelectorAll('.nl-figure')].find(f => f.querySelector('figcaption').textContent.includes('Fig. 1,')));
		await figure.open();
		return figure.spec.panels[0].title;
	})()`)
	if title != "eeg_139ch.edf" || len(tab.Errors()) > 0 {
		t.Errorf("Fig. 1 is of %q; errors %q", title, tab.Errors())
	}
}

func TestTheKernelStartsWithABarePath(t *testing.T) {
	u := newUser(t)
	u.neurolab("kernel", "install", "--prefix", "prefix")
	var spec jupyter.Spec
	check(json.Unmarshal(must(os.ReadFile(u.path("prefix/share/jupyter/kernels/neurolab/kernel.json"))), &spec))
	cmd := exec.Command(spec.Argv[0], spec.Argv[1:]...)
	cmd.Dir, cmd.Env = u.dir, []string{"PATH=/nowhere", "HOME=" + os.Getenv("HOME")}
	for key, value := range spec.Env {
		cmd.Env = append(cmd.Env, key+"="+value)
	}
	kerneltest.StartCommand(t, cmd).Prints("!go version >/dev/null && echo -n 'go '\n%%\nfmt.Print(neuro.New(4, `x`).Len())", "go 4")
}

func TestDoctorAndVersion(t *testing.T) {
	u := newUser(t)
	if out := u.neurolab("--version") + u.neurolab("doctor"); !regexp.MustCompile(`(?s)^neurolab version v\d.*ok +Go .*ok +library .*absent +kernel .*kernel install`).MatchString(out) {
		t.Errorf("it says:\n%s", out)
	}
	write(u.path("file"), nil)
	u.env = []string{"NEUROLAB_CACHE=" + u.path("file")}
	u.refused("cannot run without these: cache", "doctor")
}

func TestTheNotebooksRunOnAStockGoNB(t *testing.T) {
	if _, err := jupyter.FindGoNB(); err != nil {
		t.Skip(err)
	}
	u := newUser(t)
	for _, name := range workspace.Shipped() {
		u.neurolab("run", name, "--kernel", "gonb", "-o", "out.ipynb")
		saved := must(os.ReadFile(u.path("out.ipynb")))
		if !bytes.Contains(saved, []byte(`"image/png"`)) || bytes.Contains(saved, []byte(`"name": "stderr"`)) || bytes.Contains(saved, []byte("cannot be built for the browser")) {
			t.Errorf("%s has no figure, or complains", name)
		}
	}
}
