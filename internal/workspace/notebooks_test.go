package workspace

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAShortNameThatTheReleaseLackedMayBeTheUsersOwn(t *testing.T) {
	dir := t.TempDir()
	finds := func(name, want string) {
		t.Helper()
		if n, err := Find(dir, name); err != nil || n.Name != want {
			t.Errorf("%s is %q, not %s: %v", name, n.Name, want, err)
		}
	}
	finds("start", Start)
	finds("0", Start)
	for _, name := range []string{"start", "nds", Start} {
		if err := os.WriteFile(filepath.Join(dir, name+".ipynb"), []byte("{}"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	finds("start", "start")
	finds("nds", "02-nds")
	if n, _ := Find(dir, Start); n.Path != "" {
		t.Errorf("the full name means %s", n.Path)
	}
}
