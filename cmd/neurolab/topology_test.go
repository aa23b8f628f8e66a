package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTopologyOfARing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ring.csv")
	if err := os.WriteFile(path, []byte("a:b\nb:c\nc:a\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	run := func(args ...string) (stdout, stderr string) {
		var out, notes strings.Builder
		cmd := topologyCommand()
		cmd.SetOut(&out)
		cmd.SetErr(&notes)
		cmd.SetArgs(append(args, "--separator", ":", path))
		if err := cmd.Execute(); err != nil {
			t.Fatal(err)
		}
		return strings.Join(strings.Fields(out.String()), " "), notes.String()
	}
	if out, notes := run("--json"); !strings.Contains(out, `"layers": [], "unreachable": 3`) || !strings.Contains(notes, "no sensory neuron") || !strings.Contains(notes, "--sensory") {
		t.Errorf("without sensory neurons it printed %q and %q", out, notes)
	}
	if out, notes := run("--sensory", "a, b"); !strings.Contains(out, "… 2 1 unreachable 0") || !strings.HasSuffix(out, "forward 1 cross 1 backward 1") || notes != "" {
		t.Errorf("with sensory neurons it printed %q and %q", out, notes)
	}
}
