package endtoend

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

var (
	module = workspace.Clone(".")
	// scratch lasts for all the tests.
	scratch string
)

func TestMain(m *testing.M) {
	scratch = must(os.MkdirTemp("", "endtoend-"))
	check(os.Setenv(cache.Env, filepath.Join(must(os.UserCacheDir()), "neurolab-test")))
	for _, name := range []string{"JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR"} {
		check(os.Setenv(name, filepath.Join(scratch, name)))
	}
	m.Run()
	check(os.RemoveAll(scratch))
}

var install = sync.OnceValue(func() string {
	clone := filepath.Join(scratch, "clone")
	check(fs.WalkDir(os.DirFS(module), ".", func(name string, e fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case e.IsDir() && name != "." && (strings.HasPrefix(e.Name(), ".") || e.Name() == "reports"):
			return fs.SkipDir
		case e.Type().IsRegular():
			write(filepath.Join(clone, name), must(os.ReadFile(filepath.Join(module, name))))
		}
		return nil
	}))
	cmd := exec.Command("go", "install", "./cmd/neurolab")
	cmd.Dir, cmd.Env = clone, append(os.Environ(), "GOBIN="+filepath.Join(scratch, "bin"))
	if out, err := cmd.CombinedOutput(); err != nil {
		log.Panicf("%v: %s", err, out)
	}
	check(os.RemoveAll(clone))
	return filepath.Join(scratch, "bin", "neurolab")
})

func write(path string, data []byte) {
	check(os.MkdirAll(filepath.Dir(path), 0o777))
	check(os.WriteFile(path, data, 0o666))
}

// A user has the installed command, and a folder that starts empty.
type user struct {
	testing.TB
	dir string
	env []string
}

func newUser(t testing.TB) *user {
	if testing.Short() {
		t.Skip("it runs the installed command")
	}
	return &user{TB: t, dir: must(filepath.EvalSymlinks(t.TempDir()))}
}

func (u *user) path(name string) string { return filepath.Join(u.dir, name) }

func (u *user) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = u.dir
	cmd.Env = append(cmd.Environ(), u.env...)
	return cmd
}

// try runs a program, and returns its standard output and error.
func (u *user) try(program string, args ...string) (string, string, error) {
	var stdout, stderr bytes.Buffer
	cmd := u.command(program, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	return stdout.String(), stderr.String(), err
}

// run returns what a program prints, and fails the test if the program fails.
func (u *user) run(program string, args ...string) string {
	u.Helper()
	stdout, stderr, err := u.try(program, args...)
	if err != nil {
		u.Fatalf("%s %q: %v\n%s%s", filepath.Base(program), args, err, stdout, stderr)
	}
	return stdout
}

func (u *user) neurolab(args ...string) string {
	u.Helper()
	return u.run(install(), args...)
}

// refused fails the test unless the command fails, with these words and no stack trace.
func (u *user) refused(words string, args ...string) {
	u.Helper()
	if _, stderr, err := u.try(install(), args...); err == nil || !strings.Contains(stderr, words) || strings.Contains(stderr, "goroutine") {
		u.Errorf("%q gave %v, want %q in:\n%s", args, err, words, stderr)
	}
}

// notebook writes a notebook of code cells, the first of which has its parameters.
func (u *user) notebook(name string, cells ...string) {
	n := ipynb.Notebook{Format: 4, Minor: 5, Metadata: wire.Bundle{"kernelspec": []byte(`{"name": "gonb", "display_name": "Go", "language": "go"}`)}}
	for i, source := range cells {
		n.Cells = append(n.Cells, &ipynb.Cell{
			Type: "code", ID: fmt.Sprint("cell", i), Source: ipynb.Text(source), Metadata: wire.Bundle{}, Outputs: []*ipynb.Output{}, Count: []byte("null"),
		})
	}
	n.Cells[0].Metadata["tags"] = []byte(`["parameters"]`)
	write(u.path(name), must(n.Encode()))
}

// python returns the interpreter that has JupyterLab, and the user's Jupyter finds our kernel after it.
func (u *user) python() string {
	u.Helper()
	e, err := jupyter.Prepare(u.Context(), io.Discard)
	browsertest.Need(u, err)
	u.neurolab("kernel", "install", "--prefix", "prefix")
	u.env = append(u.env, "JUPYTER_PATH="+u.path("prefix/share/jupyter"))
	return e.Python()
}
