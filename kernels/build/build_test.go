package build_test

import (
	"os"
	"os/exec"
	"testing"

	"github.com/neurolab-go/neurolab/kernels/build"
)

func TestASourcesOwnDebugDirectiveHolds(t *testing.T) {
	m, err := build.Open(t.Context(), "", os.Environ())
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close() //nolint:errcheck // it is in the system's temporary folder
	path, err := m.Build(t.Context(), build.Request{Source: "//go:debug panicnil=1\npackage main\nfunc main() { defer func() { print(recover() == nil) }(); panic(nil) }"})
	if err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command(path).CombinedOutput(); string(out) != "true" {
		t.Errorf("it printed %q, %v", out, err)
	}
}
