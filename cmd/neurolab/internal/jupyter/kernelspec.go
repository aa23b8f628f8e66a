// Package jupyter is the Jupyter side of the command: kernelspecs, a private
// JupyterLab, and its server.
package jupyter

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/goenv"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/client"
)

// EnvLibrary names the variable by which the notebooks' set-up cell finds the
// library on a stock GoNB.
const EnvLibrary = "NEUROLAB_LIBRARY"

// A Spec is a kernel.json: how to start a kernel.
type Spec struct {
	Argv          []string          `json:"argv"`
	DisplayName   string            `json:"display_name"`
	Language      string            `json:"language"`
	InterruptMode string            `json:"interrupt_mode"`
	Env           map[string]string `json:"env"`
	Metadata      struct {
		// Ours marks a kernelspec that may be replaced.
		Ours bool `json:"neurolab,omitempty"`
	} `json:"metadata"`
}

// KernelSpec returns the spec of "neurolab", our kernel, or of "gonb", a stock
// GoNB on PATH. Its cells import the library from a folder; with "", ours finds one itself.
func KernelSpec(name, library string) (Spec, error) {
	goCommand, err := build.FindGo()
	if err != nil {
		return Spec{}, err
	}
	s := Spec{Language: "go", InterruptMode: "message", Env: map[string]string{build.EnvGo: goCommand}}
	if library != "" {
		s.Env[EnvLibrary] = library
	}
	switch name {
	case "neurolab":
		self, err := os.Executable()
		s.Argv, s.DisplayName, s.Metadata.Ours = []string{self, "kernel", "serve", client.ConnectionFile}, "Go (neurolab)", true
		return s, err
	case "gonb":
		path, err := FindGoNB()
		maps.Copy(s.Env, goenv.Overrides(context.Background(), goCommand, os.Environ())) // our kernel does this itself
		s.Argv, s.DisplayName = []string{path, "--kernel", client.ConnectionFile}, "Go (gonb)"
		return s, err
	}
	return s, fmt.Errorf("there is no kernel %q: there are neurolab and gonb", name)
}

// FindGoNB returns the path of a stock GoNB.
func FindGoNB() (string, error) {
	path, err := exec.LookPath("gonb")
	if err != nil {
		return "", errors.New("there is no gonb on PATH: install GoNB (https://github.com/janpfeifer/gonb), or use neurolab's own kernel, which is the default")
	}
	return path, nil
}

// Command returns the command that starts the kernel in a folder.
func (s Spec) Command(dir string) *exec.Cmd {
	cmd := exec.Command(s.Argv[0], s.Argv[1:]...)
	cmd.Dir = dir
	cmd.Env = ipynb.WithoutTokens(cmd.Environ())
	for key, value := range s.Env {
		cmd.Env = append(cmd.Env, key+"="+value)
	}
	return cmd
}

func specPath(data, name string) string { return filepath.Join(data, "kernels", name, "kernel.json") }

func (s Spec) write(data, name string) error {
	text, err := json.MarshalIndent(s, "", "  ")
	if err == nil {
		err = os.MkdirAll(filepath.Dir(specPath(data, name)), 0o777)
	}
	if err != nil {
		return fmt.Errorf("registering the kernel: %w", err)
	}
	return cache.Write(specPath(data, name), append(text, '\n'), 0o666)
}

// userData returns the folder in which Jupyter looks for a user's kernels.
func userData() (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library", "Jupyter"), err
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter"), err
}

// dataFolders returns every folder in which some Jupyter of this user's would look.
func dataFolders() []string {
	folders := append(filepath.SplitList(os.Getenv("JUPYTER_PATH")), "/usr/local/share/jupyter", "/usr/share/jupyter")
	if user, err := userData(); err == nil {
		folders = append(folders, user)
	}
	for _, prefix := range []string{os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX")} {
		if prefix != "" {
			folders = append(folders, filepath.Join(prefix, "share", "jupyter"))
		}
	}
	return folders
}

// Registered returns the folders of the kernelspecs with a name: ours, and others'.
func Registered(name string, also ...string) (ours, others []string) {
	for _, data := range slices.Concat(also, dataFolders()) {
		dir := filepath.Dir(specPath(data, name))
		if _, err := os.Stat(dir); err != nil {
			continue
		}
		if s, err := readSpec(dir); err == nil && s.Metadata.Ours {
			ours = append(ours, dir)
		} else {
			others = append(others, dir)
		}
	}
	return ours, others
}

func readSpec(dir string) (s Spec, err error) {
	text, err := os.ReadFile(filepath.Join(dir, "kernel.json"))
	if err != nil {
		return s, err
	}
	err = json.Unmarshal(text, &s)
	return s, err
}

// CheckSpec says whether the kernel that is registered in a folder can still start.
func CheckSpec(dir string) error {
	s, err := readSpec(dir)
	if err == nil && len(s.Argv) > 0 {
		_, err = exec.LookPath(s.Argv[0])
	}
	if err != nil {
		return fmt.Errorf("the kernel in %s cannot start (%w): run neurolab kernel install again", dir, err)
	}
	return nil
}

// Install registers our kernel for the user's own Jupyter, under prefix if that
// is not empty, and returns what it did, in sentences.
func Install(prefix string) ([]string, error) {
	data, err := userData()
	if prefix != "" {
		data, err = filepath.Abs(filepath.Join(prefix, "share", "jupyter"))
	}
	if err != nil {
		return nil, err
	}
	s, err := KernelSpec("neurolab", "")
	if err != nil {
		return nil, err
	}
	if s.Argv[0], err = lasting(s.Argv[0], data); err != nil {
		return nil, err
	}
	// An editor may start the kernel with little of the shell's environment.
	for _, key := range []string{cache.Env, "GOPATH", "GOMODCACHE", "GOCACHE"} {
		if value := os.Getenv(key); value != "" {
			s.Env[key] = value
		}
	}
	if err := s.write(data, "neurolab"); err != nil {
		return nil, err
	}
	done := []string{"Registered the kernel as neurolab, in " + filepath.Dir(specPath(data, "neurolab")) + "."}
	if _, others := Registered("gonb", data); others != nil {
		return append(done, "The name gonb is your own kernel's, in "+others[0]+", and is left alone."), nil
	}
	s.DisplayName = "Go (neurolab, as gonb)"
	return append(done, "Registered it as gonb too, which is the name that the notebooks ask for."), s.write(data, "gonb")
}

// lasting returns a path at which the command will stay. That of go run is
// temporary, so it is copied beside the kernelspec.
func lasting(self, data string) (string, error) {
	if !strings.Contains(self, "go-build") && !strings.HasSuffix(filepath.Dir(self), "-d") {
		return self, nil
	}
	copied := filepath.Join(filepath.Dir(specPath(data, "neurolab")), "neurolab")
	program, err := os.ReadFile(self)
	if err = errors.Join(err, os.MkdirAll(filepath.Dir(copied), 0o777)); err != nil {
		return "", err
	}
	return copied, cache.Write(copied, program, 0o777)
}
