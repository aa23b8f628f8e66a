package memo_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/notebooks/memo"
)

func TestMain(m *testing.M) { kerneltest.Main(m) }

func ExampleDo() {
	steps := 1000
	sum, err := memo.Do(func() (int, error) { return steps * (steps + 1) / 2, nil }, steps)
	fmt.Println(sum, err)
	// Output: 500500 <nil>
}

// Each computation prints a star, so a cell's output tells whether it computed, and what it got.
const costly = `var scale = 2
func offset() int { return 0 }
func costly(n int) int {
	v, _ := memo.Do(func() (int, error) { fmt.Print("*"); return scale*n + offset(), nil }, n)
	return v
}`

func call(n int) string { return fmt.Sprintf("%%%%\nfmt.Print(costly(%d))", n) }

func TestAResultServesLaterCellsUntilWhatItRestsOnChanges(t *testing.T) {
	store := t.TempDir()
	k := kerneltest.Start(t, cache.Env+"="+store)
	k.Prints(costly+"\n"+call(5), "*10")
	k.Prints("func unrelated() {}\n"+call(5), "10")
	k.Prints(call(6), "*12")
	k.Prints("var scale = 3\n"+call(5), "*15")
	k.Prints("func offset() int { return 1 }\n"+call(5), "*16")
	k.Prints(strings.Replace(costly, "scale*n", "scale+n", 1)+"\n"+call(5), "*7")
	kerneltest.Start(t, cache.Env+"="+store).Prints("// A comment.\n"+costly+"\n"+call(5), "10")

	entries, _ := filepath.Glob(filepath.Join(store, "memo", "*"))
	if len(entries) != 5 {
		t.Fatalf("the entries are %q", entries)
	}
	for _, damage := range []func([]byte) []byte{
		func(b []byte) []byte { return b[:len(b)/2] },
		func(b []byte) []byte { b[len(b)-2] ^= 2; return b },
	} {
		for _, path := range entries {
			data, err := os.ReadFile(path)
			if err != nil || os.WriteFile(path, damage(data), 0o600) != nil {
				t.Fatal("cannot damage", path)
			}
		}
		k.Prints(call(5), "*7")
		k.Prints(call(5), "7")
	}
}

func TestAnEditToALibraryIsNeverMissed(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(`!mkdir -p lib/inner && cd lib && go mod init example.com/lib && echo 'package lib; import "example.com/lib/inner"; func N() int { return inner.N }' > lib.go`)
	k.Run(`!*go work use "$GONB_DIR/lib"`)
	const cell = "%%\nfmt.Print(memo.Do(func() (int, error) { fmt.Print(`*`); return lib.N(), nil }))"
	for n := range 2 {
		k.Run(fmt.Sprintf("!echo 'package inner; const N = %d' > lib/inner/inner.go", n))
		k.Prints(cell, fmt.Sprint("*", n, " <nil>"))
		k.Prints(cell, fmt.Sprint(n, " <nil>"))
	}
}

func TestAFileIsKnownByItsContent(t *testing.T) {
	k := kerneltest.Start(t)
	const cell = "%%\nb, _ := memo.Do(func() ([]byte, error) { fmt.Print(`*`); return os.ReadFile(`f`) }, memo.File(`f`))\nfmt.Print(string(b))"
	k.Prints("!echo a > f\n"+cell, "*a")
	k.Prints(cell, "a")
	k.Prints("!echo b > f\n"+cell, "*b")
}

func TestWhatCouldGoStaleIsNotKept(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(costly + "\ntype secret struct{ Shown, hidden int }")
	for cell, advice := range map[string]string{
		"%%\nn := 1\nmemo.Do(func() (int, error) { fmt.Print(`*`); return n, nil })": "the variable n; list it",
		"%%\nscale = 9\ncostly(1)": "the variable scale",
		"%%\nmemo.Do(func() ([]byte, error) { fmt.Print(`*`); return os.ReadFile(`/dev/null`) })":    "memo.File",
		"%%\nmemo.Do(func() (secret, error) { fmt.Print(`*`); return secret{1, 2}, nil })":           "would not come back whole",
		"%%\nf := func() {}\nmemo.Do(func() (int, error) { fmt.Print(`*`); f(); return 1, nil }, f)": "cannot be compared",
		"%%\nmemo.Do(func() (int, error) { fmt.Print(`*`); return 0, io.EOF })":                      "",
	} {
		for range 2 {
			if r := k.Run(cell); r.Stdout != "*" || !strings.Contains(r.Stderr, advice) {
				t.Errorf("%s\ngave %+v, want the advice %q", cell, r, advice)
			}
		}
	}
}
