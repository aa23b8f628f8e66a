package endtoend

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/workspace"
)

const release = "7f9d0bb"

// released builds the release from git, once, and returns the folder of its source. Its command is there too.
var released = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(scratch, "release")
	check(os.MkdirAll(dir, 0o777))
	cmd := exec.Command("sh", "-ec", `git -C "$0" archive -o "$PWD/source.tar" `+release+`; tar -xf source.tar; go build -trimpath -o neurolab ./cmd/neurolab`, module)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building commit %s: %w: %s", release, err, out)
	}
	return dir, nil
})

// ofTheRelease returns a user, and the release's source and command.
func ofTheRelease(t *testing.T) (u *user, source, command string) {
	u = newUser(t)
	source, err := released()
	browsertest.Need(t, err)
	return u, source, filepath.Join(source, "neurolab")
}

func TestTheReleasesNotebooksRunUnchanged(t *testing.T) {
	u, source, _ := ofTheRelease(t)
	files := must(filepath.Glob(filepath.Join(source, "notebooks", "*.ipynb")))
	if len(files) != 6 {
		t.Fatalf("it has %q", files)
	}
	for _, file := range files {
		name := filepath.Base(file)
		write(u.path(name), must(os.ReadFile(file))) // away from the release's library
		_, stderr, err := u.try(install(), "run", name, "-o", "out.ipynb")
		// Two calls in notebook 05 change what they capture, so memo computes them each time, and says so.
		if err != nil || strings.Count(stderr, "\n")-strings.Count(stderr, "memo: a result is not kept, because the call changed") != 2 {
			t.Errorf("%s: %v, or a cell complained:\n%s", name, err, stderr)
		} else if saved := must(os.ReadFile(u.path("out.ipynb"))); bytes.Count(saved, []byte(`"image/png"`)) < 8 ||
			!bytes.Contains(saved, []byte("vnd.neurolab.claims.v1")) && name != "06-your-data.ipynb" {
			t.Errorf("%s lacks figures, or claims", name)
		}
	}
}

func TestWhatTheReleaseStoredOpensWhole(t *testing.T) {
	u, _, old := ofTheRelease(t)
	const score = "\nscore, _ := m.Score()\nfmt.Printf(`%.3v`, score)"
	u.notebook("mine.ipynb", "%%\nplotting.Sequence([]int{3, 1, 4}).Caption(`digits`).Show()",
		"%%\nplotting.Line([]float64{0, 1}, []float64{2, 7}).Show()",
		"%%\nlexicon, _ := datasets.Lexicon()\ntrained, _ := reading.Train(context.Background(), lexicon, 2, 5)\nfile, _ := os.Create(`mine.weights`)\n"+
			"_ = datasets.WriteWeights(file, trained.Model)\n_, _ = file.Seek(0, 0)\nm, _ := datasets.ReadWeights(file, lexicon)"+score)
	scored := u.run(old, "run", "mine.ipynb", "-o", "saved.ipynb")

	u.notebook("again.ipynb", "%%\nm := Must(datasets.ReadWeights(Must(os.Open(`mine.weights`)), Must(datasets.Lexicon())))"+score)
	if got := u.neurolab("run", "again.ipynb"); got != scored || got == "" {
		t.Errorf("the weights score %q, and scored %q", got, scored)
	}
	tab := browsertest.New(t)
	tab.Open(u.path(strings.TrimSpace(u.neurolab("report", "saved.ipynb", "--no-run"))))
	if n := tab.Figures(); n != 2 || !strings.Contains(browsertest.Eval[string](tab, `document.body.innerText`), "Figure 1. digits") {
		t.Errorf("the report of the saved outputs has %d figures, or no caption", n)
	}

	// The release lays out its workspace. One notebook is then saved with no change, and one with an edit.
	l := u.openWith(t, old)
	l.await("01-intermittency")
	laidOut := must(os.ReadFile(u.path("notebooks/01-intermittency.ipynb")))
	l.do("docmanager:save")
	check(l.stop())
	if bytes.Equal(laidOut, must(os.ReadFile(u.path("notebooks/01-intermittency.ipynb")))) {
		t.Fatal("saving has not changed the file, so this tests nothing")
	}
	edited := bytes.Replace(must(os.ReadFile(u.path("notebooks/02-nds.ipynb"))), []byte("the"), []byte("my"), 1)
	write(u.path("notebooks/02-nds.ipynb"), edited)

	l = u.open(t, "saved.ipynb")
	l.await("saved")
	for _, name := range workspace.All() {
		now := name
		if name == "02-nds" {
			now += ".new"
		}
		if got, _ := os.ReadFile(u.path("notebooks/" + now + ".ipynb")); !bytes.Equal(got, must(workspace.Original(name)).Data) {
			t.Errorf("%s is not this release's", now)
		}
	}
	if !bytes.Equal(must(os.ReadFile(u.path("notebooks/02-nds.ipynb"))), edited) || len(must(filepath.Glob(u.path("notebooks/*.new.ipynb")))) != 1 {
		t.Error("the edit is lost, or another notebook counts as edited")
	}

	// Its figures are drawn once trusted, and still after this release has saved them.
	l.trust()
	l.Open(l.address.String())
	l.await("saved")
	if n := l.figures(); n != 2 || !slices.Equal(browsertest.Eval[[]string](l.Tab, `[...document.querySelectorAll('.nl-caption')].map(e => e.textContent)`), []string{"digits", ""}) {
		t.Errorf("JupyterLab draws %d of the saved figures", n)
	}
	if saved := must(json.Marshal(must(ipynb.Parse(must(os.ReadFile(u.path("saved.ipynb"))))).Cells[2].Outputs)); !bytes.Contains(saved, []byte(scored)) {
		t.Errorf("the printed output is now %s", saved)
	}
}

func TestAnInstallFromGitOutlivesItsClone(t *testing.T) {
	u := newUser(t)
	if out, err := u.command("git", "clone", "--quiet", "--depth=1", "file://"+module, "clone").CombinedOutput(); err != nil {
		browsertest.Need(t, fmt.Errorf("cloning: %w: %s", err, out))
	}
	u.env = []string{"GOBIN=" + u.path("bin")}
	u.run("go", "-C", "clone", "install", "-trimpath", "./cmd/neurolab")
	check(os.RemoveAll(u.path("clone")))
	l := u.openWith(t, u.path("bin/neurolab"), "your-model")
	l.await("07-your-model")
	tab := browsertest.New(t)
	tab.Open(u.path(strings.TrimSpace(u.run(u.path("bin/neurolab"), "report", "notebooks/docs/how-to.ipynb"))))
	if n := tab.Figures(); n != 4 {
		t.Errorf("the report has %d figures", n)
	}
}
