package keep

import (
	"embed"
	"io/fs"
	"strings"

	"github.com/neurolab-go/neurolab/internal/value"
)

// The paths by which a cell's program imports this package and package preview, in the kernel's module.
// Go's tools pass over a folder with such a name unless it is imported.
const (
	Root        = "gonb_cell/_neurolab/"
	Path        = Root + "keep"
	PreviewPath = Root + "preview"
)

//go:embed format.go keep.go page_js.go page_other.go carry.go declared.go files.go show.go preview/*.go
var source embed.FS

// Source returns the files of one of the packages under [Root], by name.
func Source(path string) map[string]string {
	folder := fs.FS(source)
	switch path {
	case Path:
	case PreviewPath:
		folder, _ = fs.Sub(source, "preview") // the name is valid
	default:
		folder = value.Source
	}
	files := map[string]string{}
	names, _ := fs.Glob(folder, "*.go") // so is the pattern
	for _, name := range names {
		if text, err := fs.ReadFile(folder, name); err == nil && !strings.HasSuffix(name, "_test.go") {
			files[name] = strings.ReplaceAll(string(text), `"github.com/neurolab-go/neurolab/internal/`, `"`+Root)
		}
	}
	return files
}
