package plotting_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/static"
)

func TestMain(m *testing.M) { kerneltest.Main(m) }

func ExampleFromStructs() {
	type trial struct {
		Subject string
		rate    float64 `table:"rate (Hz)"`
	}
	fmt.Println(plotting.FromStructs([]trial{{"007", 9.87654321}, {"008", math.NaN()}}).Numbers("rate (Hz)"))
	// Output: [9.87654321 NaN] <nil>
}

// asCSV returns the file that a table saves, or the error.
func asCSV(t *testing.T, f *plotting.Figure) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := f.Save(path); err != nil {
		return err.Error()
	}
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(file)
}

type stage int

func (s stage) String() string { return []string{"wake", "N1"}[s] }

type grade struct{ letter string }

func (g *grade) String() string { return "grade " + g.letter }

func TestATableFromStructs(t *testing.T) {
	type point struct{ X, y float32 }
	type subject struct {
		ID   string
		Size int
	}
	type trial struct {
		*subject
		time.Time
		Size   uint64
		stage  stage
		at     point
		Took   time.Duration `table:"took (s)"`
		Secret string        `table:"-"`
		ok     bool
		score  *float64
		grade  grade
		err    error
		Any    any
		Next   *trial
		list   []int
		_      int
	}
	third, when := 1.0/3, time.Date(2024, 1, 2, 3, 4, 5, 6e6, time.FixedZone("", 3600))
	f := plotting.FromStructs([]*trial{
		{
			subject: &subject{"007", 2}, Time: when, Size: math.MaxUint64, stage: 1, at: point{0.1, float32(math.NaN())}, Took: 1500 * time.Millisecond,
			Secret: "x", ok: true, score: &third, grade: grade{"A"}, err: errors.New("=bad"), Any: -1e-7, list: []int{1, 2},
		},
		nil,
		{Any: 12345678.5},
	})
	const want = `ID,subject.Size,Time,Size,stage,at.X,at.y,"took (s)",ok,score,grade,err,Any,list
'007,2,2024-01-02T03:04:05.006+01:00,18446744073709551615,N1,0.1,,1.5s,TRUE,0.3333333333333333,"grade A",'=bad,-1e-07,"'[1 2]"
"","","","","","","","","","","","","",""
,,0001-01-01T00:00:00Z,0,wake,0,0,0s,FALSE,,"grade ",,12345678.5,[]
`
	if got := asCSV(t, f); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if shown, _ := f.Texts("score"); !slices.Equal(shown, []string{"0.3333", "–", "–"}) {
		t.Errorf("the scores are shown as %q", shown)
	}
	if s, _ := f.Spec(); !strings.Contains(fmt.Sprint(s.Notes), "Next") {
		t.Errorf("the notes are %q", s.Notes)
	}
	for f, want := range map[*plotting.Figure]string{
		plotting.FromStructs([]point(nil)):                   "X,y\n",
		plotting.FromStructs([]any{nil, &point{1, 2}}):       "X,y\n\"\",\"\"\n1,2\n",
		plotting.FromStructs([]any{point{}, subject{}}):      "item 1 is a plotting_test.subject",
		plotting.FromStructs([]float64{1}):                   "not a []float64",
		plotting.FromStructs([]struct{}{{}}):                 "no field",
		plotting.FromStructs([]struct{ S string }{{"\xff"}}): "not UTF-8",
	} {
		if got := asCSV(t, f); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestASavedTableComesBack(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	text := rapid.OneOf(rapid.String(), rapid.StringOfN(rapid.RuneFrom([]rune("a10.'=-\",;\t\r\n #%")), 0, 4, -1), rapid.SampledFrom([]string{"NA", "1", "007", "inf", "sep=;"}))
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), 1.234, 1e15}))
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.IntRange(0, 5).Draw(t, "rows")
		heading, texts := text.Filter(func(s string) bool { return s != "n" }).Draw(t, "heading"), rapid.SliceOfN(text, rows, rows).Draw(t, "texts")
		numbers := rapid.SliceOfN(number, rows, rows).Draw(t, "numbers")
		columns := []plotting.Column{plotting.Texts(heading, texts), plotting.Numbers("n", "%.1f", numbers)}[:rapid.IntRange(1, 2).Draw(t, "width")]
		path := filepath.Join(dir, rapid.SampledFrom([]string{"t.csv", "t.TSV"}).Draw(t, "name"))
		if err := plotting.Table(columns...).Save(path); err != nil {
			t.Fatal(err)
		}
		f, err := plotting.ReadCSV(path)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := f.Texts(heading); err != nil || !slices.Equal(got, texts) {
			t.Fatalf("the texts are %q, %v", got, err)
		}
		if got, err := f.Numbers("n"); len(columns) == 2 && (err != nil || fmt.Sprint(got) != fmt.Sprint(numbers)) {
			t.Fatalf("the numbers are %v, %v", got, err)
		}
	})
	// Any other file gives a table that can be drawn, or an error.
	rapid.Check(t, func(t *rapid.T) {
		path := filepath.Join(dir, "any.csv")
		file := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "1", "2,5", ",", ";", "\t", " ", "\n", "\n", "\r\n", `"`, "#", "NA", "\xe9"}), 0, 30).Draw(t, "file")
		if err := os.WriteFile(path, []byte(strings.Join(file, "")), 0o600); err != nil {
			t.Fatal(err)
		}
		if f, err := plotting.ReadCSV(path); err == nil {
			if err := f.Save(path); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestReadingOtherProgramsFiles(t *testing.T) {
	type options = plotting.CSVOptions
	for name, c := range map[string]struct {
		file       string
		opt        options
		want, note string
	}{
		"a German spreadsheet":     {"Ma\xdf;n\r\nx;1,5\r\ny;1.234,25\r\n", options{}, "\ufeffMaß,n\nx,1.5\ny,1234.25\n", "Windows-1252"},
		"a comma that could group": {"a;n\nx;1,234\n", options{}, "a,n\nx,1.234\n", "numbers such as 1.234"},
		"a comment above":          {"# by hand\na,n\nx,1\n", options{}, "a,n\nx,1\n", `"by hand"`},
		"a title":                  {"My study\n\na,b\nx,1\ny,2\n", options{}, "a,b\nx,1\ny,2\n", `"My study"`},
		"no headings":              {"1,x\n2,y\n", options{}, "\"column 1\",\"column 2\"\n1,x\n2,y\n", "read as a row"},
		"years as headings":        {"age,2023\n4,1\n", options{}, "age,\"2023\"\n4,1\n", "though it has numbers"},
		"headings by option":       {"1,2\n3,4\n", options{Header: "yes"}, "\"1\",\"2\"\n3,4\n", ""},
		"codes":                    {"id,n\n007,1\n010,2\n", options{}, "id,n\n'007,1\n'010,2\n", ""},
		"text by option":           {"v\n1.10\n", options{Text: []string{"v"}}, "v\n'1.10\n", ""},
		"long numbers":             {"n\r\n12345678901234567891\r\n", options{}, "n\n12345678901234567891\n", ""},
		"a slip among numbers":     {"n\n1\n2\n3o\n", options{}, "n\n1\n2\n3o\n", `line 4 has "3o"`},
		"missing values":           {"a,n\nNA,1\ny,NA\n", options{}, "a,n\nNA,1\ny,\n", `"NA"`},
		"infinities":               {"n\ninf\n-Inf\n-1.23456789012\n", options{}, "n\nInf\n-Inf\n-1.23456789012\n", ""},
		"too large":                {"n\n1e999\n", options{}, "too large", ""},
		"a blank line":             {"n\n1\n\n2\n", options{}, "n\n1\n2\n", "line 3"},
		"a row like a comment":     {"a,b\nx,1\n#y,2\nz,3\n", options{}, "a,b\nx,1\nz,3\n", "NoComments"},
		"no comments":              {"a,b\nx,1\n#y,2\n", options{Options: table.Options{NoComments: true}}, "a,b\nx,1\n\"#y\",2\n", ""},
		"semicolons in text":       {"a,b\r\n1,\"x; y\"\r\n2,\"z; w\"\r\n", options{}, "a,b\n1,\"x; y\"\n2,\"z; w\"\n", "Commas"},
		"bare semicolons":          {"a,b\n1,x;y\n2,z;w\n", options{}, "a,b\n1,\"x;y\"\n2,\"z;w\"\n", "Commas"},
		"a column of names":        {"who\nAda King\nJo March\n", options{}, "who\n\"Ada King\"\n\"Jo March\"\n", "Commas"},
		"a short row":              {"a,b\n1,2\n3\n4,5\n6,7\n", options{}, "line 3: the row has 1 fields", ""},
		"1,234":                    {"a\tn\nx\t1,234\n", options{}, "set the decimal option", ""},
		"an unknown column":        {"a\nx\n", options{Text: []string{"b"}}, `names "b"`, ""},
		"an empty file":            {"", options{}, "empty", ""},
		"a workbook":               {"PK\x03\x04", options{}, "save the table as CSV", ""},
	} {
		path := filepath.Join(t.TempDir(), "t.csv")
		if err := os.WriteFile(path, []byte(c.file), 0o600); err != nil {
			t.Fatal(err)
		}
		f, err := plotting.ReadCSVWith(path, c.opt)
		if err != nil {
			if strings.HasSuffix(c.want, "\n") || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %v", name, err)
			}
			continue
		}
		s, _ := f.Spec()
		if got := asCSV(t, f); got != c.want || !strings.Contains(fmt.Sprint(s.Notes), c.note) || c.note == "" && s.Notes != nil {
			t.Errorf("%s: got %q with the notes %q", name, got, s.Notes)
		}
	}
}

func TestSaveWritesWhatTheNameSaysOrNothing(t *testing.T) {
	chart, rows := plotting.Sequence([]int{1, 2}), plotting.Rows([]string{"a", "b"}, []string{"1", "2"})
	picture := func(path string) error { return static.Save(rows, path) }
	for _, c := range []struct {
		save                  func(string) error
		name, starts, refusal string
	}{
		{chart.Save, "x.html", "<!doctype", ""}, {chart.Save, "x.HTM", "<!doctype", ""}, {rows.Save, "x", "<!doctype", ""},
		{rows.Save, "x.CSV", "a,b\n1,2\n", ""}, {rows.Save, "x.tsv", "a\tb\n", ""}, {picture, "x.PNG", "\x89PNG", ""},
		{chart.Save, "x.png", "", "static.Save"}, {rows.Save, "x.pdf", "", "static.Save"}, {chart.Save, "x.csv", "", "datasets.Save"},
		{rows.Save, "x.xlsx", "", ".csv"}, {chart.Save, "x.jpg", "", ".png"}, {picture, "x.csv", "", "own Save"}, {picture, "x", "", ".png"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		err := c.save(path)
		file, absent := os.ReadFile(path)
		if refused := c.refusal != ""; (err != nil) != refused || (absent != nil) != refused ||
			!strings.Contains(fmt.Sprint(err), c.refusal) || !bytes.HasPrefix(file, []byte(c.starts)) {
			t.Errorf("%s: %v, and the file starts %.20q", c.name, err, file)
		}
	}
}

func TestABigTableShowsItsEndsAndSavesWhole(t *testing.T) {
	k := kerneltest.Start(t)
	r := k.Run(`%%
rows := make([]struct{ N int; Root float64 }, 100_000)
for i := range rows { rows[i].N, rows[i].Root = i, math.Sqrt(float64(i)) }
big := plotting.FromStructs(rows)
big.Show()
big.Limit(301).Show()
plotting.Rows(neuro.Numbered("c", 500), append(make([]string, 499), strings.Repeat("é", 1e6))).Show()
cell.Check(big.Save("big.csv"))
cell.Check(big.Save("big.html"))`)
	for i, want := range []struct {
		rows  int
		words []string
	}{
		{22, []string{"Of 100000 rows, the first 10 and the last 10 are shown, and 99980 left out", "99999"}},
		{303, []string{"the first 151 and the last 150"}},
		{2, []string{"Of 500 columns", "c 499", "cut short at 1000 characters: 1."}},
	} {
		page, plain := r.Displays[i]["text/html"], r.Displays[i]["text/plain"]
		lacks := func(words string) bool { return !strings.Contains(page, words) || !strings.Contains(plain, words) }
		if n := strings.Count(page, "<tr>"); n != want.rows || len(page)+len(plain) > 50_000 || slices.ContainsFunc(want.words, lacks) {
			t.Errorf("table %d has %d rows in %d bytes:\n%.2000s", i, n, len(page), plain)
		}
	}
	file, _ := os.ReadFile(filepath.Join(k.Dir, "big.csv"))
	records, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	if page, _ := os.ReadFile(filepath.Join(k.Dir, "big.html")); err != nil || len(records) != 100_001 || bytes.Count(page, []byte("<tr>")) != 100_001 {
		t.Fatalf("the CSV file has %d rows (%v), or the page is not whole", len(records), err)
	}
	for i, record := range records[1:] {
		if root, _ := strconv.ParseFloat(record[1], 64); record[0] != strconv.Itoa(i) || root != math.Sqrt(float64(i)) {
			t.Fatalf("row %d is %q", i, record)
		}
	}
}
