package instrument

import (
	_ "embed"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// SupportPath is the path by which a rewritten program imports package support, in our kernel's module.
const SupportPath = "gonb_cell/" + supportFolder

const supportFolder = "neurolab_support"

var (
	//go:embed support/literal.go
	literalSource string
	//go:embed support/start.go
	startSource string
	//go:embed support/inside.go
	insideSource string
	//go:embed support/watch.go
	watchSource string
	//go:embed support/stdin.go
	stdinSource string
)

// SupportFiles returns the source of package support, by file name.
func SupportFiles() map[string]string {
	return map[string]string{"literal.go": literalSource, "start.go": startSource, "inside.go": insideSource, "watch.go": watchSource, "stdin.go": stdinSource}
}

// Overlay writes files in scratch by which go build takes a rewritten program
// for the file main of a module, and returns the flag that has it do so.
func Overlay(scratch, module, main, rewritten string) (string, error) {
	files := map[string]string{main: strings.Replace(rewritten, SupportPath, module+"/"+supportFolder, 1)}
	for name, text := range SupportFiles() {
		files[filepath.Join(filepath.Dir(main), supportFolder, name)] = text
	}
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for path, text := range files {
		overlay.Replace[path] = filepath.Join(scratch, filepath.Base(path))
		if err := os.WriteFile(overlay.Replace[path], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	path := filepath.Join(scratch, "overlay.json")
	data, err := json.Marshal(overlay)
	return "-overlay=" + path, errors.Join(err, os.WriteFile(path, data, 0o600))
}
