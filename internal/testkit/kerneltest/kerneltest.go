// Package kerneltest gives tests a real kernel, in a process of its own.
package kerneltest

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"testing"
	"time"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/kernels"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// EnvLibrary names the variable that gives a test's kernel another library than this module.
const EnvLibrary = "KERNELTEST_LIBRARY"

const serveFlag = "-be-a-kernel"

// Main is the TestMain of a package that calls [Start]. Its kernels are the
// test program itself, and share a cache that starts empty.
func Main(m *testing.M) {
	var err error
	if len(os.Args) == 3 && os.Args[1] == serveFlag {
		interrupts := make(chan os.Signal, 1)
		signal.Notify(interrupts, os.Interrupt)
		err = kernels.Serve(context.Background(), os.Args[2], kernels.Options{Library: os.Getenv(EnvLibrary), Version: "test"}, interrupts)
	} else {
		err = run(m)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(m *testing.M) error {
	dir, err := os.MkdirTemp("", "kerneltest-")
	if err != nil {
		return err
	}
	for key, value := range map[string]string{cache.Env: dir, "GORACE": "atexit_sleep_ms=0", EnvLibrary: workspace.Clone(".")} {
		if err := os.Setenv(key, value); err != nil {
			return err
		}
	}
	m.Run()
	return os.RemoveAll(dir)
}

// A Kernel runs until its test ends.
type Kernel struct {
	*client.Kernel
	// Dir is its working directory, which starts empty.
	Dir string
	t   testing.TB
}

// Command returns what starts a kernel, with more variables in its environment.
func Command(t testing.TB, env ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(self, serveFlag, client.ConnectionFile)
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), env...)
	return cmd
}

// Start starts a kernel, with more variables in its environment.
func Start(t testing.TB, env ...string) *Kernel {
	t.Helper()
	return StartCommand(t, Command(t, env...))
}

// StartCommand starts any kernel.
func StartCommand(t testing.TB, cmd *exec.Cmd) *Kernel {
	t.Helper()
	k, err := client.Start(Context(t), cmd)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := k.Close(); err != nil {
			t.Error(err)
		}
		// The race detector reports there, on a process that is not the test's.
		if log := k.Log(); strings.Contains(log, "DATA RACE") || t.Failed() && log != "" {
			t.Errorf("the kernel's log:\n%s", log)
		}
	})
	return &Kernel{k, cmd.Dir, t}
}

// Context returns a context whose deadline only ends a test that has hung.
func Context(t testing.TB) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), 8*time.Minute)
	t.Cleanup(cancel)
	return ctx
}

// A Result is what a cell did.
type Result struct {
	Stdout, Stderr string
	// Displays has each display and each update, in order, with their texts by MIME type.
	Displays []map[string]string
	// Value is the text of the last expression, and Markup its HTML.
	Value, Markup string
	// Failure is nil for a cell that succeeded.
	Failure *wire.Failure
}

// HTML returns the markup of all the displays.
func (r Result) HTML() string {
	var b strings.Builder
	for _, d := range r.Displays {
		b.WriteString(d["text/html"])
	}
	return b.String()
}

// Try runs a cell, which may fail. Each watcher hears its messages as they come.
func (k *Kernel) Try(code string, watchers ...func(*wire.Message)) Result {
	k.t.Helper()
	var r Result
	reply, err := k.Execute(Context(k.t), code, func(m *wire.Message) {
		r.note(m)
		for _, watch := range watchers {
			watch(m)
		}
	})
	if err != nil {
		k.t.Fatalf("%v, in:\n%s", err, code)
	}
	r.Failure = reply.Failure
	return r
}

func (r *Result) note(m *wire.Message) {
	var content struct {
		wire.Stream
		Data map[string]string
	}
	_ = json.Unmarshal(m.Content, &content) // what is not text stays empty
	switch {
	case content.Name == "stdout":
		r.Stdout += content.Text
	case content.Name == "stderr":
		r.Stderr += content.Text
	case m.Header.Type == "execute_result":
		r.Value, r.Markup = content.Data["text/plain"], content.Data["text/html"]
	case strings.HasSuffix(m.Header.Type, "display_data"):
		r.Displays = append(r.Displays, content.Data)
	}
}

// Run runs a cell, and fails the test if the cell fails.
func (k *Kernel) Run(code string) Result {
	k.t.Helper()
	r := k.Try(code)
	if r.Failure != nil {
		k.t.Fatalf("%v\n%s\nin:\n%s", r.Failure, r.Stderr, code)
	}
	return r
}

// Prints runs a cell, and fails the test unless it prints just this, apart from blanks at the ends.
func (k *Kernel) Prints(code, want string) {
	k.t.Helper()
	if r := k.Run(code); strings.TrimSpace(r.Stdout) != want {
		k.t.Errorf("printed %q (and %q), want %q, in:\n%s", r.Stdout, r.Stderr, want, code)
	}
}

// Gives runs a cell, and fails the test unless its last expression is shown as just this, with nothing on standard error.
func (k *Kernel) Gives(code, want string) {
	k.t.Helper()
	if r := k.Run(code); r.Value != want || r.Stderr != "" {
		k.t.Errorf("gave %q (and %q), want %q, in:\n%s", r.Value, r.Stderr, want, code)
	}
}

// Fails runs a cell, and fails the test unless that fails with all these words in its message.
func (k *Kernel) Fails(code string, words ...string) Result {
	k.t.Helper()
	r := k.Try(code)
	if r.Failure == nil {
		k.t.Fatalf("no failure in:\n%s", code)
	}
	for _, w := range words {
		if !strings.Contains(r.Failure.Value, w) {
			k.t.Errorf("the failure lacks %q: %s", w, r.Failure.Value)
		}
	}
	return r
}
