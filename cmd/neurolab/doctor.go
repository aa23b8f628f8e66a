package main

import (
	"context"
	"errors"
	"fmt"
	goversion "go/version"
	"io"
	"os"
	"os/exec"
	"strings"

	"github.com/spf13/cobra"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/jupyter"
	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/runner"
	"github.com/neurolab-go/neurolab/internal/browser"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/goenv"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/wire"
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
	{"a cell", "", runCell},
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
				if n.name == "a cell" && missing != nil {
					continue // it would fail for the same reason
				}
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
	if cache.Writable(dir) != nil {
		return "", fmt.Errorf("%s cannot be written to: set %s to another folder", dir, cache.Env)
	}
	return dir, nil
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
	list.Env = list.Environ()
	for key, value := range goenv.Overrides(ctx, goCommand, list.Env) {
		list.Env = append(list.Env, key+"="+value)
	}
	list.Env = append(list.Env, "GOWORK=off")
	if out, err := list.CombinedOutput(); err != nil {
		lines := strings.Split(strings.TrimSpace(string(out)), "\n")
		return "", fmt.Errorf("the modules that it imports cannot be had; the first run needs the network. Go says: %s", lines[len(lines)-1])
	}
	return dir, nil
}

// runCell tries all that a notebook needs: the kernel, the compiler, the library, and a value kept from one cell for the next.
func runCell(ctx context.Context) (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	job := runner.Job{Name: "the test", Dir: dir, Notebook: &ipynb.Notebook{Format: 4, Minor: 5, Metadata: wire.Bundle{}}}
	for _, code := range []ipynb.Text{`x := neuro.New(42, "x")`, `fmt.Print(x.Len(), " ", runtime.Version())`} {
		job.Cells = append(job.Cells, &ipynb.Cell{Type: "code", Source: code})
	}
	var printed strings.Builder
	if err := job.Run(ctx, runner.Options{Log: io.Discard, Print: &printed}); err != nil {
		return "", err
	}
	release, right := strings.CutPrefix(printed.String(), "42 ")
	if !right {
		return "", fmt.Errorf("it should have printed 42, and printed %q", printed.String())
	}
	return "built by " + release + ", and ran", nil
}

func findLab(ctx context.Context) (string, error) {
	e, err := jupyter.Locate()
	if err != nil || e.Installed() {
		return jupyter.LabVersion + " in " + string(e), err
	}
	if err := e.Usable(); err != nil {
		return "", err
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
