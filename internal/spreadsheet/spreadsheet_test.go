package spreadsheet_test

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/internal/spreadsheet"
)

func seeded(t *testing.T, property func(*rapid.T)) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, property)
}

func ExampleEscape() {
	fmt.Println(spreadsheet.Escape("=1+1"), spreadsheet.Escape("007"), spreadsheet.Escape("Cz"))
	// Output: '=1+1 '007 Cz
}

func TestOnlyWhatASpreadsheetWouldChangeIsEscaped(t *testing.T) {
	for _, text := range []string{"=1+1", "+x", "-x", "@a", " =1", "\tx", "＝1", "'tis", "007", "1.10", "1e5", "+1", "-0", "1,234", "3/4", "1-2", "12:30", "5 PM", "50%", "$5",
		"(5)", "2024-01-02", "2024-01-02T03:04:05", "SEPT2", "Mar-1", "1 March", "true", "#N/A", "#DIV/0!", "123456789012", "0.00001", " 1"} {
		if got := spreadsheet.Escape(text); got != "'"+text {
			t.Errorf("%q is written as %q", text, got)
		}
	}
	for _, text := range []string{"", "Cz", "A1", "E1", "T7", "P3", "10 Hz", "a=b", "it's", "March", "(none)", "#tag", "0", "12", "-2.5", "TRUE", "NaN", "2024-01-02T03:04:05+01:00"} {
		if got := spreadsheet.Escape(text); got != text {
			t.Errorf("%q is written as %q", text, got)
		}
	}
	if got := spreadsheet.Unescape("'tis"); got != "'tis" {
		t.Errorf("another program's 'tis is read as %q", got)
	}
}

var awkward = rapid.StringOfN(rapid.RuneFrom([]rune("a10'=-\",;\t\r\n #é\ufeff")), 0, 5, -1)

func TestAnyTextComesBack(t *testing.T) {
	seeded(t, func(t *rapid.T) {
		for _, text := range rapid.SliceOfN(rapid.OneOf(awkward, rapid.String()), 50, 50).Draw(t, "texts") {
			if got := spreadsheet.Unescape(spreadsheet.Escape(text)); got != text {
				t.Fatalf("%q came back as %q", text, got)
			}
		}
	})
}

func TestSplitAndEncodingCSVBothUndoJoin(t *testing.T) {
	seeded(t, func(t *rapid.T) {
		width := rapid.IntRange(1, 4).Draw(t, "width")
		rows := rapid.SliceOfN(rapid.SliceOfN(awkward, width, width), 1, 5).Draw(t, "rows")
		separator := rapid.SampledFrom([]byte{',', '\t'}).Draw(t, "separator")
		file := spreadsheet.Join(rows, separator)
		if got := spreadsheet.Split(file); !reflect.DeepEqual(got, rows) {
			t.Fatalf("%q was split as %q", file, got)
		}
		r := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(file, []byte("\ufeff"))))
		r.Comma = rune(separator)
		got, err := r.ReadAll()
		if want := strings.ReplaceAll(fmt.Sprintf("%q", rows), `\r\n`, `\n`); err != nil || fmt.Sprintf("%q", got) != want {
			t.Fatalf("encoding/csv reads %q as %q, %v", file, got, err)
		}
	})
}
