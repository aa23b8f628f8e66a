package plotting

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// Save writes what the path's extension says, in any letter case.
//
// For .html or .htm, or no extension, that is one page that needs no network.
// A table can also be .csv or .tsv: its headings and all its rows, with every
// digit of each number, and an apostrophe before any text that a spreadsheet
// would run or rewrite. Pictures are for package plotting/static.
func (f *Figure) Save(path string) error {
	file, err := f.encode(path)
	if err != nil {
		return err
	}
	access.File(path)
	return os.WriteFile(path, file, 0o666)
}

func (f *Figure) encode(path string) ([]byte, error) {
	d, err := f.Drawing()
	if err != nil {
		return nil, err
	}
	advice := "the name must end in .html, or for a table in .csv or .tsv; static.Save, of package plotting/static, writes .png, .svg and .pdf"
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".html", ".htm", "":
		page, err := web.Page(d)
		return []byte(page), err
	case ".csv", ".tsv":
		if d.Figure.Table != nil {
			return delimited(d.Figure.Table, map[string]byte{".csv": ',', ".tsv": '\t'}[extension])
		}
		advice = "this is a chart, and only a table can be saved as " + extension + "; make one with plotting.Table, or save a trajectory with datasets.Save"
	case ".png", ".svg", ".pdf":
		advice = fmt.Sprintf("Save cannot draw pictures; call static.Save(figure, %q), of package plotting/static", path)
		if f.own != nil {
			advice = "only a browser can draw a chart of your own; save it as .html"
		}
	case ".npy":
		advice = "a figure cannot be saved as an array; datasets.Save writes a trajectory as one"
	}
	return nil, fmt.Errorf("plotting: %s: %s", path, advice)
}
