package endtoend

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func TestANotebookRunsOnTheNewestGo(t *testing.T) {
	u := newUser(t)
	howTo := filepath.Join(module, "docs", "how-to.ipynb")
	write(u.path("how-to.ipynb"), must(os.ReadFile(howTo)))
	install() // by this Go
	u.env = []string{kerneltest.NewestGo(t)}
	if said := u.neurolab("doctor"); !strings.Contains(said, "built by go1.27") {
		t.Errorf("doctor says:\n%s", said)
	}
	stdout, stderr, err := u.try(install(), "report", "how-to.ipynb")
	if err != nil || strings.Count(stderr, "\n") != 2 {
		t.Fatalf("%v, or a cell complained:\n%s", err, stderr)
	}
	tab := browsertest.New(t)
	tab.Open(u.path(strings.TrimSpace(stdout)))
	if figures, sliders := tab.Figures(), tryExperiments(t, tab); figures != 4 || sliders != 1 {
		t.Errorf("its report has %d figures and %d sliders", figures, sliders)
	}
}

func TestDoctorFindsAGoThatCannotBuild(t *testing.T) {
	u := newUser(t)
	install()
	u.env = []string{"GOFLAGS=-ldflags=-nonsense"}
	u.refused("cannot run without these: a cell", "doctor")
	u.env = []string{"GOFLAGS=-mod=vendor", "GO111MODULE=off"}
	u.neurolab("doctor")
}

func TestARelativeCacheIsOneFolder(t *testing.T) {
	u := newUser(t)
	u.notebook("below/mine.ipynb", "%%\nfmt.Print(os.Getenv(`NEUROLAB_CACHE`))")
	install()
	u.env = []string{"NEUROLAB_CACHE=cache"}
	if got := u.neurolab("run", "below/mine.ipynb"); got != u.path("cache") || len(must(os.ReadDir(u.path("below")))) != 1 {
		t.Errorf("the cell has %q, or a second cache", got)
	}
	u.neurolab("kernel", "install", "--prefix", "prefix")
	if spec := must(os.ReadFile(u.path("prefix/share/jupyter/kernels/neurolab/kernel.json"))); !bytes.Contains(spec, []byte(u.path("cache"))) {
		t.Errorf("the kernelspec is %s", spec)
	}
}

func TestAllThatIsWrittenObeysTheUmaskAndTheCacheIsPrivate(t *testing.T) {
	u := newUser(t)
	u.notebook("mine.ipynb", "%capture printed.txt\n%%\nxs := Must(memo.Do(func() ([]float64, error) {\n"+
		"xs := make([]float64, 500)\nfor i := range xs { xs[i] = math.Sin(float64(i * i)) }\nreturn xs, nil }))\n"+
		"f := plotting.Sequence(xs)\nf.Show()\ncell.Check(errors.Join(f.Save(`figure.html`), datasets.Save(`x.csv`, neuro.FromSeries(`x`, xs))))")
	const commands = `"$0" run ../mine.ipynb -o run/out.ipynb; "$0" report ../mine.ipynb; "$0" report run/out.ipynb --no-run --format md
		mv ../printed.txt ../figure.html ../x.csv .; "$0" measure x.csv --rate 1 --measure sample_entropy -o measured.csv; "$0" kernel install --prefix prefix
		echo '{"nbformat": 4, "cells": [{"cell_type": "code", "source": "panic(1)"}]}' > bad.ipynb; ! "$0" run bad.ipynb -o bad-out.ipynb`
	for umask, want := range map[string]fs.FileMode{"077": 0o600, "002": 0o664} {
		check(os.Mkdir(u.path(umask), 0o700))
		u.run("sh", "-ec", "umask "+umask+"; cd "+umask+"; export NEUROLAB_CACHE=../cache\n"+commands, install())
		files := 0
		check(filepath.WalkDir(u.path(umask), func(path string, e fs.DirEntry, err error) error {
			if got := must(e.Info()).Mode().Perm(); !e.IsDir() && got != want || e.IsDir() && path != u.path(umask) && got != want|want>>2&0o111 {
				t.Errorf("under umask %s, %s has %o", umask, path, got)
			}
			files++
			return err
		}))
		if files < 18 {
			t.Errorf("only %d files and folders were made", files)
		}
	}
	for _, folder := range []string{"memo", "pictures", "programs"} {
		if info := must(os.Stat(u.path("cache/" + folder))); info.Mode().Perm() != 0o700 || len(must(os.ReadDir(u.path("cache/"+folder)))) == 0 {
			t.Errorf("the cache's %s has %v, or is empty", folder, info.Mode())
		}
	}
}
