package build

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// EnvGo names the variable that holds the go command's path, for a kernel that
// an editor starts with a bare PATH.
const EnvGo = "NEUROLAB_GO"

// FindGo returns the absolute path of the go command.
func FindGo() (string, error) {
	for _, name := range []string{"go", os.Getenv(EnvGo), "/usr/local/go/bin/go"} {
		if path, err := exec.LookPath(name); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", errors.New("the go command is not on PATH: install Go from https://go.dev/dl")
}

// toolchain is what go env says, of all that changes a build.
type toolchain struct {
	GOROOT, GOTOOLDIR, GOVERSION, GOCACHE, GOMODCACHE         string
	GOOS, GOARCH, GOAMD64, GOARM64, GOEXPERIMENT, GOFLAGS, CC string
	GOFIPS140                                                 string
	Cgo                                                       string `json:"CGO_ENABLED"`
	CgoFlags                                                  string `json:"CGO_CFLAGS"`
	CgoLinkFlags                                              string `json:"CGO_LDFLAGS"`
}

func (m *Module) readToolchain(ctx context.Context) error {
	out, err := m.Go(ctx, "env", "-json", "GOROOT", "GOTOOLDIR", "GOVERSION", "GOCACHE", "GOMODCACHE", "GOOS", "GOARCH",
		"GOAMD64", "GOARM64", "GOEXPERIMENT", "GOFLAGS", "CC", "GOFIPS140", "CGO_ENABLED", "CGO_CFLAGS", "CGO_LDFLAGS")
	if err != nil {
		return err
	}
	return json.Unmarshal(out, &m.tools)
}

// release returns the release that a toolchain's version starts with, or "" for one in development.
func release(goVersion string) string {
	first, _, _ := strings.Cut(strings.ReplaceAll(goVersion, "-", " "), " ")
	if !version.IsValid(first) {
		return ""
	}
	return first
}

// tested reports whether the tests hold this toolchain's compiler and linker, called directly, to what go build gives.
// Their flags are no part of Go's promise of compatibility.
func (t toolchain) tested() bool {
	return slices.Contains([]string{"go1.26", "go1.27"}, version.Lang(release(t.GOVERSION)))
}

// plain reports whether GOFLAGS leaves the compiler's and linker's own flags alone.
func (t toolchain) plain() bool {
	return !slices.ContainsFunc(strings.Fields(t.GOFLAGS), func(flag string) bool {
		name, _, _ := strings.Cut(strings.TrimLeft(flag, "-"), "=")
		return !slices.Contains([]string{"buildvcs", "mod", "modcacherw", "p", "tags"}, name)
	})
}

// A ToolError is what a tool printed when it failed.
type ToolError struct{ Output string }

func (e *ToolError) Error() string { return strings.TrimSpace(e.Output) }

// Go runs the go command in the module, and returns its standard output.
func (m *Module) Go(ctx context.Context, args ...string) ([]byte, error) {
	var env []string
	if m.polite {
		env = []string{"GOTMPDIR=" + m.scratch} // it may be killed before it can clean up
	}
	return m.run(ctx, m.Dir, env, m.goCommand, args...)
}

func (m *Module) run(ctx context.Context, dir string, env []string, tool string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, tool, args...)
	cmd.Dir, cmd.Env = dir, slices.Concat(m.env, []string{"PWD=" + dir}, env)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Start()
	if err == nil {
		if m.polite {
			const lowest = 19
			_ = syscall.Setpriority(syscall.PRIO_PGRP, cmd.Process.Pid, lowest) // it may have ended already
		}
		err = cmd.Wait()
	}
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil && starved(stderr.String(), err):
		return nil, errNoMemory
	case err != nil && stdout.Len()+stderr.Len() > 0:
		return nil, &ToolError{stdout.String() + stderr.String()}
	case err != nil:
		return nil, fmt.Errorf("running %s: %w", filepath.Base(tool), err)
	}
	return stdout.Bytes(), nil
}
