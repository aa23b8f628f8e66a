package table_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/neurolab-go/neurolab/datasets/table"
)

func Example() {
	r, err := table.NewReader(strings.NewReader("Monday's run\r\n\r\ncell; weight\r\nAVAL ; 1,5\r\n"), table.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for row, err := range r.Rows() {
		fmt.Println(row.Line, row.Fields, err)
	}
	fmt.Println(r.Number(r.Head[1].Fields[1]))
	// Output:
	// 3 [cell weight] <nil>
	// 4 [AVAL 1,5] <nil>
	// 1.5 <nil>
}

// read returns the rows as "a|b/c|d", and the reader that gave them.
func read(text string, opt table.Options) (string, *table.Reader, error) {
	r, err := table.NewReader(iotest.OneByteReader(strings.NewReader(text)), opt)
	if err != nil {
		return "", nil, err
	}
	rows, err := r.All()
	var out []string
	for _, row := range rows {
		out = append(out, strings.Join(row.Fields, "|"))
	}
	return strings.Join(out, "/"), r, err
}

func encode(t *testing.T, e encoding.Encoding, s string) string {
	t.Helper()
	s, err := e.NewEncoder().String(s)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSameTableHoweverSaved(t *testing.T) {
	const clean, want = "pre,post,w\né,b,1\nb,c,2\nc,é,3\n", "pre|post|w/é|b|1/b|c|2/c|é|3"
	swap := func(from, to string) string { return strings.ReplaceAll(clean, from, to) }
	for name, text := range map[string]string{
		"clean":              clean,
		"mark":               "\ufeff" + clean,
		"UTF-16":             encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"UTF-16, no mark":    encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":       encode(t, charmap.Windows1252, clean),
		"decomposed":         swap("é", "e\u0301"),
		"CR LF":              swap("\n", "\r\n"),
		"CR":                 swap("\n", "\r"),
		"tabs":               swap(",", "\t"),
		"semicolons":         swap(",", ";"),
		"spaces":             swap(",", "   "),
		"padding":            swap(",", " \u00a0, "),
		"tab padding":        swap(",", ",\t"),
		"trailing separator": swap("\n", ",\n"),
		"blank rows":         swap("\n", "\n \n,,\n"),
		"quotes":             swap("b", ` "b" `),
		"comments":           "# one\n% two\n" + swap("1\n", "1\n// three\n"),
		"fence":              "```csv\n" + clean + "```\n",
		"title":              "My three cells\n" + clean,
		"spreadsheet title":  "Wiring,,\n,,\n" + clean,
		"details":            "Exported by,me\nRows,3\n" + clean,
		"separator line":     "sep=;\n" + swap(",", ";"),
		"tab header":         swap("pre,post,w", "pre\tpost\tw"),
		"comma header":       strings.Replace(swap(",", "\t"), "\t", ",", 2),
		"space header":       swap("pre,post,w", "pre post w"),
	} {
		if got, _, err := read(text, table.Options{}); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestLayouts(t *testing.T) {
	for _, c := range []struct{ text, want, note string }{
		{"0,1\n1,2\n", "0|1/1|2", ""},
		{"a,b\nb,c\n", "a|b/b|c", ""},
		{"x\n0,5\n1,25\n", "x/0,5/1,25", "decimal marks"},
		{"1,5 2,5\n3,5 4\n", "1,5|2,5/3,5|4", ""},
		{"EEG Fz\n1\n2\n", "EEG Fz/1/2", ""},
		{"Run 3\n\nx\n1\n2\n3\n", "x/1/2/3", "title"},
		{"Rate,250\nUnit,uV\n\na,b\n1,2\n3,4\n", "a|b/1|2/3|4", "title"},
		{",a,b\na,0,1\nb,1,0\n", "|a|b/a|0|1/b|1|0", ""},
		{"a b\na 0 1\nb 1 0\n", "a|b/a|0|1/b|1|0", ""},
		{"a,b,c\n1,2,\n3,4,\n", "a|b|c/1|2|/3|4|", ""},
		{"a,b\nuV,uV\n1,2\n3,4\n", "a|b/uV|uV/1|2/3|4", ""},
		{"1,2\n1,2,3\n4,5,6\n", "1|2/1|2|3/4|5|6", ""},
		{"a,b\nc,d,1\ne,f,2\n", "a|b/c|d|1/e|f|2", ""},
		{"#,x\n1,2\n#N/A,3\n", "#|x/1|2/#N/A|3", ""},
		{"a,b\n\"x\ny\",\"1,\"\"2\"\nc,d\n", "a|b/x\ny|1,\"2/c|d", ""},
		{"a,b\n1,2\n#3,4\n", "a|b/1|2", "line 3"},
		{"\xb5V,b\n1,2\n", "µV|b/1|2", "Windows-1252"},
	} {
		got, r, err := read(c.text, table.Options{})
		if got != c.want || err != nil {
			t.Errorf("%q: got %q, %v", c.text, got, err)
		} else if notes := strings.Join(r.Notes(), ";"); !strings.Contains(notes, c.note) || (c.note == "") != (notes == "") {
			t.Errorf("%q: notes %q, want %q", c.text, notes, c.note)
		}
	}
}

func TestOptions(t *testing.T) {
	text := encode(t, charmap.Windows1251, "a:b\nимя:b\n1:2\n")
	if got, _, err := read(text, table.Options{Encoding: "windows-1251", Separator: ':', Skip: 1}); got != "имя|b/1|2" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "empty",
		"# nothing\n\n":                  "empty",
		"a,b\n\"c,d\ne,f\n":              "line 2: a quotation mark",
		"PK\x03\x04....":                 "save the table as CSV",
		strings.Repeat("\x01\x02ab", 50): "binary",
	} {
		if _, _, err := read(text, table.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	_, r, _ := read("a,b\n\n1,2\n3\n4,5\n", table.Options{})
	if err := r.CheckWidth(r.Head[2]); err == nil || !strings.HasPrefix(err.Error(), "line 4:") {
		t.Errorf("ragged row: got %v", err)
	}
}

func TestNumber(t *testing.T) {
	for _, c := range []struct {
		text string
		want float64
		err  string
	}{
		{"1,234;2\n", 1.234, ""},
		{"1,234\t0,5\n", 1.234, ""},
		{"1,234\t0.5\n", 1234, ""},
		{"1.234\t2\n", 1.234, ""},
		{"1.234,5;2\n", 1234.5, ""},
		{"1\u00a0234,5;2\n", 1234.5, ""},
		{"−１２;2\n", -12, ""},
		{"1,5E-3;2\n", 0.0015, ""},
		{"n/a;2\n", math.NaN(), ""},
		{"1,234\t2\n", 0, "decimal option"},
		{"1.5;2,5;3,5\n", 0, "decimal option"},
		{"0x10;2\n", 0, "not a number"},
	} {
		_, r, err := read(c.text, table.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, err := r.Number(r.Head[0].Fields[0])
		if fmt.Sprint(got) != fmt.Sprint(c.want) || (err == nil) != (c.err == "") || !strings.Contains(fmt.Sprint(err), c.err) {
			t.Errorf("%q: got %v, %v", c.text, got, err)
		}
	}
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "é", `"`, "x y", "7", "匠", "p,q"}
	for range 200 {
		want := make([][]string, 2+rng.IntN(600))
		width := 2 + rng.IntN(4)
		for i := range want {
			for range width {
				want[i] = append(want[i], "n"+pieces[rng.IntN(len(pieces))]+pieces[rng.IntN(len(pieces))])
			}
		}
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rune(",;\t"[rng.IntN(3)]), rng.IntN(2) == 0
		if err := w.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		r, err := table.NewReader(strings.NewReader(text.String()), table.Options{})
		if err != nil {
			t.Fatal(err)
		}
		rows, err := r.All()
		if err != nil || len(rows) != len(want) {
			t.Fatalf("got %d of %d rows, %v", len(rows), len(want), err)
		}
		for i, row := range rows {
			if row.Line != i+1 || !reflect.DeepEqual(row.Fields, want[i]) {
				t.Fatalf("row %d: got %v, want %q", i, row, want[i])
			}
		}
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a,b\n1,2\n", "sep=;\n\"a\n\";1,5\r", "T\n\n# c\n1 2\n", "\xff\xfea\x00", "\"\"\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := table.NewReader(strings.NewReader(text), table.Options{})
		if err != nil {
			return
		}
		last := 0
		for row, err := range r.Rows() {
			if err != nil {
				return
			}
			if row.Line <= last || len(row.Fields) == 0 {
				t.Fatalf("row %v follows line %d", row, last)
			}
			last = row.Line
			_, _ = r.Number(row.Fields[0])
		}
	})
}

func BenchmarkMillionRows(b *testing.B) {
	text := "pre,post,weight\n" + strings.Repeat("AVAL , PVCR ,12\n", 1_000_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		r, err := table.NewReader(strings.NewReader(text), table.Options{})
		if err != nil {
			b.Fatal(err)
		}
		for _, err := range r.Rows() {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
