//go:build !js

package live

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/modfile"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/plotting/web"
)

//go:embed worker.js
var worker string

const storeLimit = 256 << 20

// literalBytes leaves room for a cell's arguments in the 8 kB that Go gives them and the environment in a browser.
const literalBytes = 3 << 10

// own is the program that is running, with the values of its literals taken
// out. They travel in the page, so that to change one is not to build it again.
var own = sync.OnceValue(func() instrument.Program {
	text, _ := os.ReadFile(filepath.Join(os.Getenv(source.EnvDir), "main.go")) // without it, nothing is taken out
	return instrument.Rewrite(string(text), instrument.Options{LiteralBytes: literalBytes, PlainOnly: true})
})

// arguments returns the cell's own, and then the setting that worker.js takes off their end.
func arguments() []string { return append(slices.Clone(os.Args[1:]), own().Env()) }

// program returns, packed for a page, the Worker's script, a zero byte, and the
// cell as WebAssembly. It calls building first, unless it has built them before.
func program(building func()) (string, error) {
	p, err := source.LoadWith(os.Getenv(source.EnvDir), own().Source)
	if err != nil {
		return "", err
	}
	store, err := cache.Dir("live")
	if err != nil {
		return "", err
	}
	digest, edited := p.Digest(p.Executed())
	path := filepath.Join(store, fmt.Sprintf("%.20x", sha256.Sum256(fmt.Append(digest, instrument.SupportFiles(), worker))))
	if packed, err := os.ReadFile(path); edited == nil && err == nil && cache.Touch(path) {
		return string(packed), nil
	}
	building()
	packed, err := compile(p.Dir)
	if err == nil && edited == nil && cache.Write(path, []byte(packed), 0o600) == nil {
		cache.Trim(store, storeLimit)
	}
	return packed, err
}

// overlay returns the flags that have go build take the rewritten program.
func overlay(dir, scratch string) ([]string, error) {
	if own().Source == "" {
		return nil, nil
	}
	goMod, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil {
		return nil, err
	}
	flag, err := instrument.Overlay(scratch, modfile.ModulePath(goMod), filepath.Join(dir, "main.go"), own().Source)
	return []string{flag}, err
}

func compile(dir string) (string, error) {
	goCommand := func(args ...string) (string, error) {
		cmd := exec.Command("go", args...)
		cmd.Dir = dir
		cmd.Env = append(cmd.Environ(), "GOOS=js", "GOARCH=wasm")
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		out, err := cmd.Output()
		if err != nil && stderr.Len() > 0 {
			err = errors.New(strings.TrimSpace(stderr.String()))
		}
		return strings.TrimSpace(string(out)), err
	}
	root, err := goCommand("env", "GOROOT")
	if err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp(dir, ".live-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // it goes with the kernel's module otherwise
	flags, err := overlay(dir, scratch)
	if err != nil {
		return "", err
	}
	wasm := filepath.Join(scratch, "live.wasm")
	if _, err := goCommand(append([]string{"build", "-trimpath", "-ldflags=-s -w", "-o", wasm}, flags...)...); err != nil {
		return "", err
	}
	support, supportErr := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	code, codeErr := os.ReadFile(wasm)
	if err := errors.Join(supportErr, codeErr); err != nil {
		return "", err
	}
	return web.Pack(slices.Concat(support, []byte(worker), []byte{0}, code))
}
