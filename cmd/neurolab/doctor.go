package main

import (
	"context"
	"errors"
	"fmt"
	goversion "go/version"
	"os"
	"os/exec"
	"strings"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/internal/browser"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/kernels/build"
)

// A need is something that some commands depend on.
type need struct {
	name string
	// only names the commands that want it, or is "" if running any notebook does.
	only string
	find func(context.Context) (string, error)
}

var needs = []need{
	{"Go", "", findGo},
	{"bash", "", findBash},
	{"cache", "", findCache},
	{"library", "", findLibrary},
	{"JupyterLab", "open", findLab},
	{"browser", "--format pdf", func(context.Context) (string, error) { return browser.Find() }},
	{"kernel", "your own Jupyter or VS Code", findKernel},
	{"GoNB", "--kernel gonb", func(context.Context) (string, error) { return jupyter.FindGoNB() }},
}

func doctorCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doctor",
		Short: "Say what is missing, and how to get it",
		Long:  "Say what is missing, and how to get it. The exit status is 1 if notebooks cannot run at all.",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var missing []string
			for _, n := range needs {
				state := "ok"
				found, err := n.find(cmd.Context())
				if err != nil && n.only == "" {
					state, found, missing = "MISSING", err.Error(), append(missing, n.name)
				} else if err != nil {
					state, found = "absent", fmt.Sprintf("%v (needed only for %s)", err, n.only)
				}
				fmt.Fprintf(cmd.OutOrStdout(), "%-8s %-11s %s\n", state, n.name, strings.ReplaceAll(found, "\n", "\n"+strings.Repeat(" ", 21)))
			}
			if missing != nil {
				return fmt.Errorf("notebooks cannot run without these: %s", strings.Join(missing, ", "))
			}
			return nil
		},
	}
}

func findGo(ctx context.Context) (string, error) {
	const oldest = "go1.21" // the first that fetches the toolchain which a module asks for
	path, err := build.FindGo()
	if err != nil {
		return "", err
	}
	out, err := exec.CommandContext(ctx, path, "env", "GOVERSION").Output()
	release, _, _ := strings.Cut(strings.TrimSpace(string(out)), " ")
	if err != nil || goversion.IsValid(release) && goversion.Compare(release, oldest) < 0 {
		return "", fmt.Errorf("%s is too old, or does not run: install Go from https://go.dev/dl", path)
	}
	return release + " at " + path, nil
}

func findBash(context.Context) (string, error) {
	for _, name := range []string{"bash", "/bin/bash"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("the notebooks' set-up cell needs bash: install it with your package manager")
}

func findCache(context.Context) (string, error) {
	dir, err := cache.Dir("")
	if err != nil {
		return "", err
	}
	f, err := os.CreateTemp(dir, ".probe-")
	if err != nil {
		return "", fmt.Errorf("%s cannot be written to: set %s to another folder", dir, cache.Env)
	}
	return dir, errors.Join(f.Close(), os.Remove(f.Name()))
}

// findLibrary also has Go fetch the modules that cells import, if it has not yet.
func findLibrary(ctx context.Context) (string, error) {
	dir, err := workspace.Library(".")
	if err != nil {
		return "", err
	}
	goCommand, err := build.FindGo()
	if err != nil {
		return "", errors.New("it cannot be checked without Go")
	}
	list := exec.CommandContext(ctx, goCommand, "list", "-deps", "-f", "{{/* only errors matter */}}", "./neuro/...", "./plotting/...", "./datasets")
	list.Dir = dir
	list.Env = append(list.Environ(), "GOWORK=off")
	if out, err := list.CombinedOutput(); err != nil {
		lines := strings.Split(strings.TrimSpace(string(out)), "\n")
		return "", fmt.Errorf("the modules that it imports cannot be had; the first run needs the network. Go says: %s", lines[len(lines)-1])
	}
	return dir, nil
}

func findLab(ctx context.Context) (string, error) {
	e, err := jupyter.Locate()
	if err != nil || e.Installed() {
		return jupyter.LabVersion + " in " + string(e), err
	}
	installer, err := exec.LookPath("uv")
	if err != nil {
		installer, err = jupyter.FindPython(ctx)
	}
	return "open will install it, with " + installer, err
}

func findKernel(context.Context) (string, error) {
	ours, _ := jupyter.Registered("neurolab")
	if ours == nil {
		return "", errors.New("it is not registered: run neurolab kernel install")
	}
	return ours[0], jupyter.CheckSpec(ours[0])
}
