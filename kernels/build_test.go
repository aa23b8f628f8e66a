package kernels_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func TestAnEditToTheLibraryShowsInTheNextCell(t *testing.T) {
	library := t.TempDir()
	inner := filepath.Join(library, "inner", "inner.go")
	write(t, filepath.Join(library, "go.mod"), "module example.com/lib\n\ngo 1.26.0\n")
	write(t, filepath.Join(library, "outer", "outer.go"), "package outer\nimport \"example.com/lib/inner\"\nfunc N() int { return inner.N }")
	write(t, inner, "package inner\nconst N = 1")
	before, err := os.Stat(inner)
	if err != nil {
		t.Fatal(err)
	}
	const cell = "%%\nfmt.Print(outer.N())"
	k := kerneltest.Start(t, kerneltest.EnvLibrary+"="+library)
	k.Prints(cell, "1")

	// This edit keeps the file's size and time, and is two packages away from the cell.
	write(t, inner, "package inner\nconst N = 2")
	if err := os.Chtimes(inner, before.ModTime(), before.ModTime().Add(1)); err != nil {
		t.Fatal(err)
	}
	k.Prints(cell, "2")
	write(t, inner, "package inner\nconst N = broken")
	k.Fails(cell, "inner.go", "undefined: broken")
	write(t, inner, "package inner\nconst N = 3")
	kerneltest.Start(t, kerneltest.EnvLibrary+"="+library).Prints(cell, "3")
}

func TestAProgramIsBuiltOnceEvenAcrossKernels(t *testing.T) {
	const cell = "%%\npath, _ := os.Executable()\ninfo, _ := os.Stat(path)\nfmt.Print(path, info.Sys().(*syscall.Stat_t).Ino)"
	first := kerneltest.Start(t).Run(cell).Stdout
	k := kerneltest.Start(t)
	k.Run("%env A 1")
	k.Prints(cell, first)
}

func TestTwoKernelsShareTheCaches(t *testing.T) {
	var both sync.WaitGroup
	for _, k := range []*kerneltest.Kernel{kerneltest.Start(t), kerneltest.Start(t)} {
		both.Go(func() {
			for i := range 6 {
				code := fmt.Sprintf("%%%%\nn, _ := memo.Do(func() ([]int, error) { return slices.Repeat([]int{%d}, 1e5), nil })\nfmt.Print(n[99999])", i)
				if r := k.Try(code); r.Stdout != fmt.Sprint(i) || r.Stderr != "" {
					t.Errorf("cell %d gave %+v", i, r)
				}
			}
		})
	}
	both.Wait()
}

// publish puts a module of one file in a folder that serves as a module proxy.
func publish(t *testing.T, proxy, path, version, require, source string) {
	t.Helper()
	dir, versions := t.TempDir(), filepath.Join(proxy, path, "@v")
	goMod := "module " + path + "\n\ngo 1.22\n" + require
	write(t, filepath.Join(dir, "go.mod"), goMod)
	write(t, filepath.Join(dir, "source.go"), source)
	var archive strings.Builder
	if err := zip.CreateFromDir(&archive, module.Version{Path: path, Version: version}, dir); err != nil {
		t.Fatal(err)
	}
	older, _ := os.ReadFile(filepath.Join(versions, "list"))
	for name, text := range map[string]string{
		"list": string(older) + version + "\n", version + ".mod": goMod, version + ".zip": archive.String(), version + ".info": `{"Version":"` + version + `"}`,
	} {
		write(t, filepath.Join(versions, name), text)
	}
}

func TestAThirdPartyImportLeavesThePinnedVersionsAlone(t *testing.T) {
	proxy, library := t.TempDir(), t.TempDir()
	publish(t, proxy, "example.com/charts", "v1.0.0", "", "package charts\nconst Version = `pinned`")
	publish(t, proxy, "example.com/charts", "v1.1.0", "", "package charts\nconst Version = `newer`")
	publish(t, proxy, "example.com/go-third", "v1.0.0", "require example.com/charts v1.1.0\n", "package party\nimport \"example.com/charts\"\nconst Uses = charts.Version")
	write(t, filepath.Join(library, "go.mod"), "module example.com/lib\n\ngo 1.26.0\n\nrequire example.com/charts v1.0.0\n")
	k := kerneltest.Start(t, kerneltest.EnvLibrary+"="+library, "GOPROXY=file://"+proxy, "GOSUMDB=off", "GOMODCACHE="+t.TempDir(), "GOFLAGS=-modcacherw")
	const cell = "import \"example.com/go-third\"\nimport \"example.com/charts\"\n%%\nfmt.Print(party.Uses, ` `, charts.Version)"
	if r := k.Fails("%noautoget\n" + cell); !strings.Contains(r.Stderr, "run %autoget") {
		t.Errorf("with fetching off, the cell says %q", r.Stderr)
	}
	k.Prints("%autoget\n"+cell, "pinned pinned")
	k.Fails("import \"example.com/absent\"\n%%\nabsent.F()", "example.com/absent")
}
