package notebook_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/workspace"
)

func TestWhatAStockGoNBLacksIsNamed(t *testing.T) {
	const usesMust, scans = "%%\nfmt.Println(Must(strconv.Atoi(`1`)))", "var n int\nfmt.Print(`n? `)\nfmt.Scan(&n)"
	for _, c := range []struct {
		want  string
		cells []string
	}{
		{"refuse cell 2 has statements", []string{"var a = 1", " ", "a + 2"}},
		{"warn cell 1 has %time.*refuse cell 1 has statements", []string{"%time f()\nx := 1"}},
		{"refuse cell 1 uses Must", []string{usesMust, usesMust, "func Must(n int, _ error) int { return n }"}},
		{"refuse cell 1 reads standard input", []string{"%%\n" + scans}},

		// GoNB gets past each of these, or may.
		{"warn cell 1 has %time", []string{"%time x := f(1, \\\n2)"}},
		{"warn cell 1 has %%time", []string{"%%time\n%%\nf()"}},
		{"warn cell 1 has %%time.*warn cell 1 has statements", []string{"%%time\nf()"}},
		{"warn cell 1 has %who.*warn cell 2 has %autorun", []string{"%who", "//gonb:%autorun on"}},
		{"warn cell 2 uses Must", []string{"!*cp ~/must.go .", usesMust}},
		{"warn cell 2 uses Must", []string{`import . "example.com/mine"`, usesMust}},
		{"warn cell 1 may read", []string{"%%\nif !asking { return }\n" + scans}},
		{"warn cell 1 may read", []string{"%%\nleave()\n" + scans}},
		{"warn cell 1 may read", []string{"func ask() {\n" + scans + "\n}"}},
		{"warn cell 1 may read.*warn cell 2 may read", []string{"func init() { os.Stdin, _ = os.Open(`answers`) }", "%%\n" + scans}},
		{"", []string{"func Must[T any](v T, _ error) T { return v }", usesMust}},
		{"", []string{"%%\nMust := template.Must\nMust(t.Parse(``))\n_ = T{Must: 1}\nfmt.Sscan(`%who`)"}},
		{"", []string{"%%bash\nx=1\n%who", "%%writefile a.go\nx := Must(f())", "packages := 1", "func main() { f() }", "%test\nfunc TestA(t *testing.T) {}"}},
	} {
		n, got := &ipynb.Notebook{}, ""
		for _, source := range c.cells {
			n.Cells = append(n.Cells, &ipynb.Cell{Type: "markdown", Source: "x := 1"}, &ipynb.Cell{Type: "code", Source: ipynb.Text(source)})
		}
		for _, need := range notebook.Needs(n) {
			got += fmt.Sprintln(map[bool]string{true: "refuse", false: "warn"}[need.Sure], need)
		}
		if pattern := regexp.MustCompile(`\.\*`).ReplaceAllString(c.want, ".*\n"); !regexp.MustCompile(`^`+pattern+`(.+\n)?$`).MatchString(got) || c.want == "" && got != "" {
			t.Errorf("%q gave\n%swant %s", c.cells, got, c.want)
		}
	}
}

func TestACellThatIsMeantToFailIsNotRefused(t *testing.T) {
	n := withParameters("x := 1")
	n.Cells[0].Metadata["tags"] = []byte(`["raises-exception"]`)
	if needs := notebook.Needs(n); len(needs) != 1 || needs[0].Sure {
		t.Errorf("got %+v", needs)
	}
}

func TestTheShippedNotebooksNeedOnlyGoNB(t *testing.T) {
	for _, name := range workspace.Shipped() {
		file, err := workspace.Original(name)
		n, parseErr := ipynb.Parse(file.Data)
		if err != nil || parseErr != nil {
			t.Fatal(err, parseErr)
		}
		if needs := notebook.Needs(n); needs != nil {
			t.Errorf("%s: %v", name, needs)
		}
	}
}
