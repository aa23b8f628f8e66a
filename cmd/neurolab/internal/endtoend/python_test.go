package endtoend

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/workspace"
)

func TestPythonsToolsTakeTheNotebooks(t *testing.T) {
	u := newUser(t)
	python := u.python()
	files := must(filepath.Glob(filepath.Join(module, "docs", "*.ipynb")))
	for _, name := range workspace.All() {
		files = append(files, name+".ipynb")
		write(u.path(name+".ipynb"), must(workspace.Original(name)).Data)
	}
	script := must(filepath.Abs("testdata/notebooks.py"))
	u.run(python, append([]string{script, "validate", "--clean"}, files...)...)
	u.run(python, script, "execute", "01-intermittency.ipynb")
	u.neurolab("run", "intermittency", "-o", "ours.ipynb")
	u.run(python, script, "validate", "ours.ipynb")
}

func TestJupyterKernelTest(t *testing.T) {
	u := newUser(t)
	python := u.python()
	if u.command(python, "-c", "import jupyter_kernel_test").Run() != nil {
		browsertest.Need(t, must(jupyter.Locate()).Add(t.Context(), io.Discard, "jupyter_kernel_test==0.7.0"))
	}
	u.run(python, must(filepath.Abs("testdata/protocol.py")))
}

func TestGoNBsCases(t *testing.T) {
	dir := filepath.Join(module, "..", "shared", "gonb")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the reference cases are not here:", err)
	}
	u := newUser(t)
	u.run(u.python(), filepath.Join(dir, "run_cases.py"), "neurolab", filepath.Join(dir, "cases.json"))
}
