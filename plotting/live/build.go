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

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/plotting/web"
)

//go:embed worker.js
var worker string

const storeLimit = 256 << 20

// program returns, packed for a page, the Worker's script, a zero byte, and the
// cell as WebAssembly. It calls building first, unless it has built them before.
func program(building func()) (string, error) {
	p, err := source.Load(os.Getenv(source.EnvDir))
	if err != nil {
		return "", err
	}
	store, err := cache.Dir("live")
	if err != nil {
		return "", err
	}
	digest, edited := p.Digest(p.Executed())
	path := filepath.Join(store, fmt.Sprintf("%.20x", sha256.Sum256(digest)))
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
	if _, err := goCommand("build", "-trimpath", "-ldflags=-s -w", "-o", "live.wasm"); err != nil {
		return "", err
	}
	support, supportErr := os.ReadFile(filepath.Join(root, "lib", "wasm", "wasm_exec.js"))
	code, codeErr := os.ReadFile(filepath.Join(dir, "live.wasm"))
	if err := errors.Join(supportErr, codeErr, os.Remove(filepath.Join(dir, "live.wasm"))); err != nil {
		return "", err
	}
	return web.Pack(slices.Concat(support, []byte(worker), []byte{0}, code))
}
