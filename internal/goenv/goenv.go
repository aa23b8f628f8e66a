// Package goenv undoes those of a user's Go settings under which no cell could be built or run.
package goenv

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// Overrides returns the variables to set on top of an environment.
// Only a variable that is not empty outranks Go's own file of settings, which go env -w writes.
func Overrides(ctx context.Context, goCommand string, env []string) map[string]string {
	set := map[string]string{"GOWORK": "auto", "GO111MODULE": "on"}
	cmd := exec.CommandContext(ctx, goCommand, "env", "-json", "GOFLAGS", "GOOS", "GOARCH", "GOHOSTOS", "GOHOSTARCH")
	cmd.Dir, cmd.Env = os.TempDir(), append(slices.Clip(env), "GOWORK=off", "GO111MODULE=on", "GOTOOLCHAIN=local")
	out, err := cmd.Output()
	var is struct{ GOFLAGS, GOOS, GOARCH, GOHOSTOS, GOHOSTARCH string }
	if err != nil || json.Unmarshal(out, &is) != nil {
		return set // the first build will say what is wrong
	}
	if is.GOOS != is.GOHOSTOS || is.GOARCH != is.GOHOSTARCH {
		set["GOOS"], set["GOARCH"] = is.GOHOSTOS, is.GOHOSTARCH
	}
	flags := strings.Fields(is.GOFLAGS)
	if kept := slices.DeleteFunc(slices.Clone(flags), refusedInWorkspace); len(kept) < len(flags) {
		set["GOFLAGS"] = strings.Join(kept, " ") + " "
	}
	return set
}

func refusedInWorkspace(flag string) bool {
	name, value, _ := strings.Cut(strings.TrimLeft(strings.Trim(flag, `"'`), "-"), "=")
	return name == "modfile" || name == "mod" && value != "readonly"
}
