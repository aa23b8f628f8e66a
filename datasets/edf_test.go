package datasets

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/testkit/edffile"
)

var notesSignal = edffile.Signal{Label: "EDF Annotations", Top: 1, Count: 20}

func padNotes(lists string) string { return lists + strings.Repeat("\x00", 40-len(lists)) }

// gappedEDF has records at 0.5, 1.3 and 4.5 s. Its digital values are 0, 20, 30, −10, 1 and 2.
func gappedEDF(records int) string {
	return edffile.Header(edffile.Version, "EDF+D", records, "0.8", edffile.Signal{Label: "a", Top: 20, Count: 2}, edffile.Signal{Label: "dead", Top: 0, Count: 2}, edffile.Signal{Label: "Status", Top: 20, Count: 1}, notesSignal) +
		"\x00\x00\x14\x00" + "......" + padNotes("+0.5\x14\x14\x00+1\x150.25\x14caf\xe9\x14b\x14") +
		"\x1e\x00\xf6\xff" + "......" + padNotes("+1.3\x14\x14\x00oops") +
		"\x01\x00\x02\x00" + "......" + padNotes("+4.5\x14\x14\x00")
}

func TestEDF(t *testing.T) {
	const whole = "a 2.5 Hz [-10 10 20 -20 -9 -8] in uV [{1.6 4}] [{0.5 0.25 café} {0.5 0.25 b}]"
	for name, c := range map[string]struct{ file, want, note string }{
		"out of range, with a gap": {gappedEDF(3), whole, `"dead" is dead`},
		"an unknown count":         {gappedEDF(-1), whole, "the file holds 3"},
		"a last record cut short":  {gappedEDF(4) + "abc", whole, "cut short, at 3 of 50 bytes"},
		"bytes after the end":      {gappedEDF(3) + "abc", whole, "3 bytes follow"},
		"stopped early":            {gappedEDF(99999999), whole, "promises 99999999 records, and the file holds 3"},
		"half a header":            {gappedEDF(3)[:700], "promises 4 signals", ""},
		"records out of order":     {strings.Replace(gappedEDF(3), "+4.5", "+0.5", 1), "record 3 starts at 0 s", ""},
		"a record with no time":    {strings.Replace(gappedEDF(3), "+4.5", "????", 1), "record 3 of this", ""},
		"annotations alone":        {edffile.Header(edffile.Version, "EDF+C", 1, "0", notesSignal) + padNotes("+0\x14\x14\x00+30\x14N1\x14"), annotationsOnly, ""},
		"24 bits":                  {edffile.Header("\xffBIOSEMI", "24BIT", 1, "1", edffile.Signal{Label: "a", Top: 20, Count: 2}) + "\xfe\xff\xff\x00\x80\x01", "a 2 Hz [-12 98294]", ""},
		"text that starts alike":   {"0       5\n7       6\n", "[0 5 7 6]", ""},
	} {
		if got, notes := digest(c.file, Options{}); !strings.Contains(got, c.want) || !strings.Contains(notes, c.note) {
			t.Errorf("%s:\n got %s\nwant %s, and %q in %q", name, got, c.want, c.note, notes)
		}
	}
	if got, _ := digest(gappedEDF(3), Options{Options: table.Options{Encoding: "windows-1251"}}); !strings.Contains(got, "cafй") {
		t.Errorf("with an encoding: %s", got)
	}
}

func TestWindowsAroundAGap(t *testing.T) {
	r, err := openText(gappedEDF(3), Options{})
	if err != nil || !slices.Equal(r.Stretches(), []Span{{0, 1.6}, {4, 4.8}}) {
		t.Fatal(r.Stretches(), err)
	}
	for want, w := range map[string]Window{
		"0.4 [10 20]":             {Start: 0.1, Duration: 1},
		"0.8 [20 -20]":            {Start: 0.8, Duration: 3},
		"4 [-9 -8]":               {Start: 2},
		"4.4 [-8 NaN]":            {Start: 4.4, Duration: 1e300, Channels: []string{"A", "1"}},
		"crosses a gap from 1.6":  {},
		"covers 0–1.6, 4–4.8 s":   {Start: 2, Duration: 1},
		"choose channels of one":  {Channels: []string{"a", "Status"}},
		`are "a", "dead", "Statu`: {Channels: []string{"-1"}},
	} {
		x, err := r.Read(w)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%.3g %v", x.Start, x.Data)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%+v: got %s, want %s", w, got, want)
		}
	}
}

// hugeEDF returns a file of 2 GB that takes no room on disk: 64 channels for 17 hours.
func hugeEDF(t testing.TB) string {
	t.Helper()
	const records = 1 << 16
	var signals []edffile.Signal
	for c := range 64 {
		signals = append(signals, edffile.Signal{Label: fmt.Sprint("E", c), Top: 20, Count: 256})
	}
	path, header := filepath.Join(t.TempDir(), "huge.edf"), edffile.Header(edffile.Version, "", records, "1", signals...)
	if err := cmp.Or(os.WriteFile(path, []byte(header), 0o600), os.Truncate(path, int64(len(header))+records*64*256*2)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAllOfAHugeFileIsRefused(t *testing.T) {
	if _, err := Load(hugeEDF(t)); !strings.Contains(fmt.Sprint(err), "over the limit") {
		t.Error(err)
	}
}

// The window itself is 184 kB.
func BenchmarkWindowOf2GB(b *testing.B) {
	path := hugeEDF(b)
	b.ReportAllocs()
	for b.Loop() {
		r, err := Open(path)
		if err == nil {
			_, err = r.Read(Window{Channels: []string{"E1", "E30", "E60"}, Start: 60_000, Duration: 30})
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
