package jupyter_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/internal/cache"
)

func ExampleKernelSpec() {
	s, err := jupyter.KernelSpec("neurolab", "")
	fmt.Println(s.Argv[1:], err)
	// Output: [kernel serve {connection_file}] <nil>
}

// only leaves a PATH with one shell script on it, and an empty cache.
func only(t *testing.T, name, script string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	t.Setenv(cache.Env, t.TempDir())
}

// python makes an environment out of copies of itself, and does as it is told for pip.
func python(pip string) string {
	return `case "$2" in venv) /bin/mkdir -p "$3/bin"; /bin/cp "$0" "$3/bin/python";; pip) ` + pip + `;; esac`
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"other", "", "python3 is not on PATH"},
		{"python3", "exit 1", "3.9 or later"},
		{"python3", `case "$2" in *venv*) exit 1;; esac`, "apt install python3-venv"},
		{"python3", python("echo Temporary failure in name resolution; exit 1"), "needs the network"},
		{"python3", python("echo No space left; exit 1"), "No space left"},
	} {
		only(t, c[0], c[1])
		if e, err := jupyter.Prepare(t.Context(), io.Discard); err == nil || !strings.Contains(err.Error(), c[2]) || e.Installed() {
			t.Errorf("got %v, want %q in it", err, c[2])
		}
	}
}

type onWord struct {
	word string
	do   func()
}

func (w onWord) Write(b []byte) (int, error) {
	if strings.Contains(string(b), w.word) {
		w.do()
	}
	return len(b), nil
}

func TestAnInterruptedInstallIsBegunAgain(t *testing.T) {
	only(t, "python3", python(`echo Collecting jupyterlab; [ -z "$STALL" ] || /bin/sleep 600`))
	t.Setenv("STALL", "yes")
	ctx, interrupt := context.WithCancel(t.Context())
	if e, err := jupyter.Prepare(ctx, onWord{"Collecting", interrupt}); err == nil || e.Installed() {
		t.Fatalf("an interrupted install gave %v", err)
	}
	t.Setenv("STALL", "")
	if e, err := jupyter.Prepare(t.Context(), io.Discard); err != nil || !e.Installed() {
		t.Fatalf("the second install gave %v", err)
	}
	if _, err := jupyter.Prepare(t.Context(), onWord{"", func() { t.Error("it installs a third time") }}); err != nil {
		t.Error(err)
	}
}

func TestUVIsUsedWhereItIsPresent(t *testing.T) {
	only(t, "uv", `case "$1" in venv) [ "$3 $4" = "--python >=3.9" ] || exit 1; /bin/mkdir -p "$5/bin"; : > "$5/bin/python";; pip) echo "$5" > "$4";; esac`)
	e, err := jupyter.Prepare(t.Context(), io.Discard)
	if asked, _ := os.ReadFile(e.Python()); err != nil || string(asked) != "jupyterlab=="+jupyter.LabVersion+"\n" {
		t.Errorf("uv was asked for %q: %v", asked, err)
	}
}

func TestAUsersOwnGoNBIsLeftAlone(t *testing.T) {
	prefix := t.TempDir()
	theirs := filepath.Join(prefix, "share", "jupyter", "kernels", "gonb", "kernel.json")
	if os.MkdirAll(filepath.Dir(theirs), 0o777) != nil || os.WriteFile(theirs, []byte(`{"argv": ["gonb"]}`), 0o666) != nil {
		t.Fatal("cannot write", theirs)
	}
	said, err := jupyter.Install(prefix)
	if now, _ := os.ReadFile(theirs); err != nil || string(now) != `{"argv": ["gonb"]}` || !strings.Contains(said[1], "left alone") {
		t.Errorf("%q, %v, and their spec is %s", said, err, now)
	}
	if err := jupyter.CheckSpec(filepath.Join(prefix, "share", "jupyter", "kernels", "neurolab")); err != nil {
		t.Error(err)
	}
}
