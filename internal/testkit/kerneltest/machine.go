package kerneltest

import (
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"testing"
)

// newestGo is the latest release. The go command fetches it as a module.
const newestGo = "GOTOOLCHAIN=go1.27.3"

// NewestGo returns the variable that chooses the newest Go. Where that cannot be had, it skips the test, or in CI fails it.
func NewestGo(t testing.TB) string {
	t.Helper()
	if testing.Short() {
		t.Skip("it fetches a toolchain")
	}
	cmd := exec.Command("go", "version")
	cmd.Env = append(cmd.Environ(), newestGo)
	if out, err := cmd.CombinedOutput(); err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("%v: %s", err, out)
	} else if err != nil {
		t.Skipf("%v: %s", err, out)
	}
	return newestGo
}

// Racing is set under the race detector.
var Racing = func() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}()
