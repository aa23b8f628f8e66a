package notebook_test

import (
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/workspace"
)

func TestAParametersUseAsAPath(t *testing.T) {
	for want, all := range map[notebook.Use][]string{
		notebook.Output: {
			"os.WriteFile(filepath.Clean(p), nil, 0o666); os.ReadFile(p)", "static.Page{}.Save(f, p)", "q := p\nos.Create(filepath.Join(q, `a`))",
			"os.OpenFile(p, os.O_WRONLY|os.O_CREATE, 0o666)", "func keep(n int, to string) { keep(n, to); f.Save(to) }\nkeep(1, p)",
		},
		notebook.Input: {
			"datasets.Open(string(p)); datasets.Save(p, x)", "for _, q := range p { os.Open(q) }", "os.ReadFile(p[0])", "os.OpenFile(p, os.O_RDWR, 0)",
			"func never() { os.Create(p) }\nos.Open(p)", "func other(p string) { os.Create(p) }\nother(`a`); os.Open(p)",
			"func load() { os.Open(p) }\nmemo.Do(load)", "var x, _ = datasets.Load(p)",
		},
		notebook.Part:    {"os.ReadFile(filepath.Join(dir, p))"},
		notebook.Unknown: {"fmt.Println(p)", "datasets.Load(file, p)", "os.Open(", ""},
	} {
		for _, code := range all {
			if got := notebook.UseOf(&ipynb.Notebook{Cells: []*ipynb.Cell{{Type: "code", Source: ipynb.Text(code)}}}, "p"); got != want {
				t.Errorf("%q is use %d, want %d", code, got, want)
			}
		}
	}
	for name, parameter := range map[string]string{"03-stability": "wiring", "05-kiv": "recording", "06-your-data": "file", "08-your-study": "file"} {
		file, _ := workspace.Original(name)
		if n, err := ipynb.Parse(file.Data); err != nil || notebook.UseOf(n, parameter) != notebook.Input {
			t.Errorf("%s of %s is not known for an input (%v)", parameter, name, err)
		}
	}
}
