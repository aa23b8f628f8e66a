package jupyter

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/process"
)

// LabVersion is the JupyterLab that open installs.
const LabVersion = "4.5.11"

// oldestPython is the oldest that it runs on.
const oldestPython = "3.9"

// settings keep JupyterLab from asking questions, from calling home, from hiding
// the ends of lines, and from opening the manual as its source.
const settings = `{
  "@jupyterlab/apputils-extension:notification": {"fetchNews": "false", "checkForUpdates": false},
  "@jupyterlab/docmanager-extension:plugin": {"defaultViewers": {"markdown": "Markdown Preview"}},
  "@jupyterlab/notebook-extension:tracker": {"autoStartDefaultKernel": true, "codeCellConfig": {"lineWrap": true}}
}`

// An Environment is the folder of a private Python environment with JupyterLab.
type Environment string

// Python returns the environment's interpreter.
func (e Environment) Python() string { return filepath.Join(string(e), "bin", "python") }

// The marker is written last, so an install that was cut short is begun again.
func (e Environment) marker() string { return filepath.Join(string(e), "complete") }

// Installed reports whether the environment is whole, and its Python still exists.
func (e Environment) Installed() bool {
	_, noMarker := os.Stat(e.marker())
	_, noPython := os.Stat(e.Python())
	return noMarker == nil && noPython == nil
}

// Usable says why JupyterLab could not run from the environment's place, if it could not.
func (e Environment) Usable() error {
	if dir := filepath.Dir(string(e)); !process.RunsFrom(dir) {
		return fmt.Errorf("JupyterLab cannot be installed in %s, since programs may not be run from there, as under the mount option noexec: set %s to another folder", dir, cache.Env)
	}
	return nil
}

// Locate returns where the environment is, or will be.
func Locate() (Environment, error) {
	root, err := cache.Dir("jupyter")
	return Environment(filepath.Join(root, "lab-"+LabVersion)), err
}

// FindPython returns a Python that can make the environment, or says what is missing.
func FindPython(ctx context.Context) (string, error) {
	python, err := exec.LookPath("python3")
	if err != nil {
		return "", errors.New("JupyterLab needs Python 3, and python3 is not on PATH: install it with your package manager (apt install python3 python3-venv, or brew install python), or install uv")
	}
	if exec.CommandContext(ctx, python, "-c", "import sys; sys.exit(sys.version_info < ("+strings.ReplaceAll(oldestPython, ".", ", ")+"))").Run() != nil {
		return "", fmt.Errorf("JupyterLab needs Python %s or later, and %s is older or does not run: install a newer one, or uv", oldestPython, python)
	}
	if exec.CommandContext(ctx, python, "-c", "import venv, ensurepip").Run() != nil {
		return "", fmt.Errorf("%s lacks its venv module: install that (apt install python3-venv on Debian and Ubuntu), or uv", python)
	}
	return python, nil
}

// Prepare returns the environment, and installs it first if need be, telling progress how that goes.
func Prepare(ctx context.Context, progress io.Writer) (Environment, error) {
	e, err := Locate()
	if err != nil || e.Installed() {
		return e, err
	}
	if err := e.Usable(); err != nil {
		return e, err
	}
	unlock, err := lock(ctx, string(e)+".lock", progress)
	if err != nil {
		return e, err
	}
	defer unlock()
	if e.Installed() {
		return e, nil
	}
	create := []string{"uv", "venv", "--no-project", "--python", ">=" + oldestPython, string(e)}
	if _, err := exec.LookPath("uv"); err != nil {
		python, err := FindPython(ctx)
		if err != nil {
			return e, err
		}
		create = []string{python, "-m", "venv", string(e)}
	}
	fmt.Fprintf(progress, "Installing JupyterLab %s in %s. This is done once, and takes a minute or two.\n", LabVersion, e)
	if err := os.RemoveAll(string(e)); err != nil {
		return e, err
	}
	if err := step(ctx, progress, create); err != nil {
		return e, err
	}
	if err := e.Add(ctx, progress, "jupyterlab=="+LabVersion); err != nil {
		return e, err
	}
	overrides := filepath.Join(string(e), "share", "jupyter", "lab", "settings", "overrides.json")
	if err := errors.Join(os.MkdirAll(filepath.Dir(overrides), 0o777), os.WriteFile(overrides, []byte(settings), 0o666)); err != nil {
		return e, err
	}
	return e, os.WriteFile(e.marker(), nil, 0o666)
}

// Add installs Python packages in the environment.
func (e Environment) Add(ctx context.Context, progress io.Writer, packages ...string) error {
	install := []string{e.Python(), "-m", "pip", "install", "--disable-pip-version-check", "--no-input", "--no-compile", "--progress-bar=off", "--retries=2"}
	if _, err := exec.LookPath("uv"); err == nil {
		install = []string{"uv", "pip", "install", "--python", e.Python()}
	}
	return step(ctx, progress, append(install, packages...))
}

var (
	offline    = regexp.MustCompile(`(?i)connection|proxyerror|name resolution|timed out|network is unreachable|dns error|failed to (fetch|download)`)
	newsworthy = regexp.MustCompile(`^(Collecting [\w.-]+|Installing collected packages|Resolved \d+ packages|Prepared \d+ packages|Installed \d+ packages|Downloading [\w.-]+ )`)
)

// step runs one of the installer's commands, and keeps its last words for a failure.
func step(ctx context.Context, progress io.Writer, argv []string) error {
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.Env = append(pythonEnv(), "PYTHONUNBUFFERED=1", "PIP_USER=0")
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	out, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		return err
	}
	var said []string
	for lines := bufio.NewScanner(out); lines.Scan(); {
		said = append(said, lines.Text())
		if news := newsworthy.FindString(lines.Text()); news != "" {
			fmt.Fprintln(progress, " ", news)
		}
	}
	_, _ = io.Copy(io.Discard, out) // after a line too long to scan
	last := func() string { return strings.Join(said[max(len(said)-3, 0):], "\n") }
	switch err := cmd.Wait(); {
	case ctx.Err() != nil:
		return errors.New("the install was interrupted; run the command again to start it afresh")
	case err != nil && offline.MatchString(strings.Join(said, "\n")):
		return fmt.Errorf("JupyterLab cannot be downloaded: the first run needs the network. Check your connection, or your proxy settings, and run the command again; run, check and report work without it.\n%s", last())
	case err != nil:
		return fmt.Errorf("installing JupyterLab failed (%w):\n%s", err, last())
	}
	return nil
}

// pythonEnv leaves out what would mix another Python's packages into ours, and another server's token, which cells would inherit.
func pythonEnv() []string {
	return slices.DeleteFunc(ipynb.WithoutTokens(os.Environ()), func(pair string) bool {
		key, _, _ := strings.Cut(pair, "=")
		return key == "PYTHONPATH" || key == "PYTHONHOME"
	})
}

// lock waits until no other process is installing.
func lock(ctx context.Context, path string, progress io.Writer) (unlock func(), err error) {
	f, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = f.Close() } // closing is what lets go
	for told := false; errors.Is(syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK); told = true {
		if !told {
			fmt.Fprintln(progress, "Waiting for another neurolab to finish installing JupyterLab.")
		}
		select {
		case <-ctx.Done():
			unlock()
			return nil, context.Cause(ctx)
		case <-time.After(200 * time.Millisecond):
		}
	}
	return unlock, nil
}
