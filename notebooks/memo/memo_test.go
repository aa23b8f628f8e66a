package memo_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/wire"
	"github.com/neurolab-go/neurolab/neuro"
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
	k.Prints("%%\nscale = 4\nfmt.Print(costly(5), costly(5))", "*21 21")
	k.Prints(strings.Replace(costly, "scale*n", "scale+n", 1)+"\n"+call(5), "*7")
	kerneltest.Start(t, cache.Env+"="+store).Prints("// A comment.\n"+costly+"\n"+call(5), "10")

	entries, _ := filepath.Glob(filepath.Join(store, "memo", "*"))
	if len(entries) != 6 {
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

// keep prints a star when it computes. Its own f is captured, so each call also passes through a closure.
const keep = `func Must[T any](v T, err error) T { cell.Check(err); return v }
func keep[T any](f func() (T, error)) T {
	return Must(memo.Do(func() (T, error) { fmt.Print("*"); return f() }))
}`

func kept(kind, body string) string { return "keep(func() (" + kind + ", error) { " + body + " })" }

// twice fails the test unless a cell computes the first time, is remembered the second, and prints the same.
func twice(k *kerneltest.Kernel, cell, want string) {
	k.Prints(cell, "*"+want)
	k.Prints(cell, want)
}

func TestWhatItLooksAtIsNoticed(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(keep + "\n!mkdir d")
	for _, c := range []struct{ body, change, before, after string }{
		{"b, _ := os.ReadFile(`a`); return string(b)", "!printf 1 > a", "", "1"},
		{"b, _ := os.ReadFile(`./a`); return string(b)", "!cp -p a b; printf 2 > a; touch -r b a", "1", "2"},
		{"_, err := os.Stat(`e`); return err == nil", "!touch e", "false", "true"},
		{"all, _ := filepath.Glob(`d/*`); return all", "!touch d/x", "[]", "[d/x]"},
		{"all, _ := os.ReadDir(`d`); return Must(all[0].Info()).Size()", "!echo > d/x", "0", "1"},
		{"return os.Getenv(`GAIN`)", "%env GAIN 3", "", "3"},
		{"x, err := datasets.Load(`x.csv`); if err != nil { return 0, nil }; return x.Len()", "!seq 1 9 | awk '{print sin($1)}' > x.csv", "0", "9"},
		{"done := make(chan []byte); go func() { b, _ := os.ReadFile(`g`); done <- b }(); return len(<-done)", "!printf 12 > g", "0", "2"},
		{"b, _ := os.ReadFile(`large`); return bytes.Count(b, []byte(`x`))", "!truncate -s 40M large", "0", "0"},
		{"b, _ := os.ReadFile(`./large`); return bytes.Count(b, []byte(`x`))", "!touch -r large b; printf x | dd of=large bs=1 seek=30000000 conv=notrunc; touch -r b large", "0", "1"},
	} {
		cell := "%%\nfmt.Print(" + kept("any", c.body+", nil") + ")"
		twice(k, cell, c.before)
		k.Run(c.change)
		twice(k, cell, c.after)
	}

	k.Run("func here() string { return " + kept("string", "return filepath.Base(Must(filepath.Abs(`.`))), nil") + " }")
	k.Prints("%%\nos.Chdir(`d`)\nfmt.Print(here(), here())\nos.Chdir(`/usr`)\nfmt.Print(here())", "*dd*usr")
	for zone, hour := range map[string]string{"UTC": "0", "Asia/Tokyo": "9"} {
		k.Run("%env TZ " + zone)
		k.Prints("import _ \"time/tzdata\"\n%%\nfmt.Print("+kept("int", "return time.Unix(0, 0).Hour(), nil")+")", "*"+hour)
	}
	read := "%%\nr := Must(datasets.Open(`x.csv`))\nfmt.Print(" + kept("bool", "return Must(r.Read(datasets.Window{})).Data[0] > 0, nil") + ")"
	twice(k, read, "true")
	k.Run("!seq 1 9 | awk '{print -sin($1)}' > x.csv")
	twice(k, read, "false")

	// A call rests on the files of one inside it, though that one is remembered.
	k.Prints("func inner() int { return "+kept("int", "return len(Must(os.ReadFile(`a`))), nil")+" }\n%%\nfmt.Print(inner())", "*1")
	outer := "%%\nfmt.Print(" + kept("int", "return -inner(), nil") + ")"
	twice(k, outer, "-1")
	k.Prints("!printf 123 > a\n"+outer, "**-3")

	const listed = "%%\nb, _ := memo.Do(func() ([]byte, error) { fmt.Print(`*`); return os.ReadFile(`f`) }, memo.File(`f`))\nfmt.Print(string(b))"
	twice(k, "!echo a > f\n"+listed, "a")
	twice(k, "!echo b > f\n"+listed, "b")
}

func TestAResultComesBackWhole(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run("import \"math/rand/v2\"\n" + keep + "\ntype Net struct { mat.Dense; gain float64; noise *rand.Rand; row []float64; shape fmt.Stringer }\n" +
		"type side int\nfunc (s side) String() string { return fmt.Sprint(`side `, int(s)) }\nvar table = []int{1, 2}")
	const net = "n := &Net{*mat.NewDense(1, 1, nil), 7, neuro.Rand(1), nil, side(3)}; n.row = n.RawRowView(0); return n, nil"
	twice(k, "%%\nn := "+kept("*Net", net)+"\nn.row[0] = 5\nfmt.Print(n.At(0, 0), n.gain, n.noise.Uint64(), n.shape)", fmt.Sprint("5 7 ", neuro.Rand(1).Uint64(), " side 3"))
	twice(k, "%%\n"+kept("[]int", "return table[1:], nil")+"[0] = 9\nfmt.Print(table)", "[1 9]")
	twice(k, "%%\nlocal := [2]int{1, 2}\n"+kept("[]int", "return local[1:], nil")+"[0] = 9\nfmt.Print(local)", "[1 9]")
	twice(k, "%%\nview := "+kept("*mat.Dense", "m := mat.NewDense(300, 300, nil); m.Set(2, 2, 4); return m.Slice(0, 2, 0, 2).(*mat.Dense), nil")+"\nfmt.Print(view.Grow(1, 1).At(2, 2))", "4")
}

func TestEachInstanceAndEachLocalConstantHasItsOwn(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(keep + "\nfunc third[T float32 | float64]() float64 { return " + kept("float64", "return float64(T(1) / 3), nil") + " }")
	twice(k, "%%\nfmt.Print(third[float32]())", "0.3333333432674408")
	twice(k, "%%\nfmt.Print(third[float64]())", "0.3333333333333333")
	for _, n := range []string{"1", "2"} {
		twice(k, "%%\nconst a = "+n+"\nconst b = a\nfmt.Print("+kept("int", "return b, nil")+")", n)
	}
	for name, want := range map[string]string{"Floor": "1", "Ceil": "2"} {
		twice(k, "%%\nf := math."+name+"\nfmt.Print("+kept("float64", "return f(1.5), nil")+")", want)
	}
}

func TestWhatAPointerPointsIntoIsPartOfTheKey(t *testing.T) {
	k := kerneltest.Start(t)
	k.Prints(keep+"\n%%\nvar p struct{ a, b int }\nfor _, q := range []*int{&p.a, &p.b} {\nfmt.Print("+
		kept("int", "*q = 1; defer func() { *q = 0 }(); return 3*p.a + 5*p.b, nil")+")\n}", "*3*5")
}

func TestMethodsCountOnlyForTheirOwnType(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(keep + "\ntype U int\ntype W = U\nfunc (U) Run() {}\ntype Timer struct{ c int }\nfunc (Timer) Run() { time.Now() }")
	for _, word := range []string{"old", "new"} {
		k.Run("func (W) String() string { return `" + word + "` }")
		twice(k, "%%\nfmt.Print("+kept("string", "U(0).Run(); return fmt.Sprint(U(0)), nil")+")", word)
	}
}

func TestASeededDistributionIsKept(t *testing.T) {
	k := kerneltest.Start(t)
	twice(k, keep+"\n%%\nfmt.Print("+kept("bool", "return distuv.Uniform{Max: 1, Src: neuro.Rand(1)}.Rand() < 1, nil")+")", "true")
}

func TestADeferredLiteralStillRecovers(t *testing.T) {
	kerneltest.Start(t).Prints(keep+"\n%%\nh := func() (int, error) { fmt.Print(recover()); return 0, nil }\ndefer h()\npanic(`caught`)", "caught")
}

func TestItServesWhereGoBuildIsNeeded(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(keep + "\nvar n = 1\nvar v = `unset`\n%goflags \"-ldflags=-X main.v=linked\"")
	cell := "%%\nn++\nfmt.Print(" + kept("string", "b, _ := os.ReadFile(`a`); return fmt.Sprint(n, v, len(b)), nil") + ")"
	twice(k, cell, "2linked0")
	k.Run("!echo > a")
	twice(k, cell, "2linked1")
}

func TestWhatCouldGoStaleIsNotKept(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(`!mkdir lib && cd lib && go mod init example.com/lib && echo 'package lib; var gain, Bias = 1, 0; const one = 1; func Set(g int) { gain = g }; func Gain() int { return gain }; func Offset() int { return Bias }' > lib.go`)
	k.Run(`!*go work use "$GONB_DIR/lib"`)
	k.Run(keep + "\nvar rng = neuro.Rand(1)\nvar noise = distuv.Normal{Sigma: 1}\nvar cache, lock = map[int]int{}, new(sync.Mutex)\nvar guarded struct { sync.Mutex; n int }\nvar next = func() func() int {\nn := 0\nreturn func() int { n++; return n } }()")
	for body, advice := range map[string]string{
		"return lib.Offset(), nil":                               "the variable Bias",
		"return distuv.Normal{Sigma: 1}.Rand(), nil":             "has no Src",
		"return noise.Rand(), nil":                               "has no Src",
		"<-time.After(1); return 0, nil":                         "the clock",
		"return rng.Int(), nil":                                  "changed rng",
		"local++; return 0, nil":                                 "changed local",
		"return next(), nil":                                     "a function value that captures n",
		"return guarded.n, nil":                                  "guarded holds a lock",
		"return rand.Int(), nil":                                 "a generator with no seed, through rand.Int",
		"return time.Now(), nil":                                 "the clock",
		"return flag.NArg(), nil":                                "the program's arguments",
		"return exec.Command(`true`).Output()":                   "the system, through exec.Command",
		"return os.ReadFile(`/dev/null`)":                        "not a plain file",
		"f := Must(os.CreateTemp(`.`, ``)); return 0, f.Close()": "os.CreateTemp",
		"return 0, datasets.Save(`x.csv`, neuro.New(1, `x`))":    "x.csv changed during the call",
		"return func() {}, nil":                                  "would not come back whole: it holds a function",
		"return lib.Gain(), nil":                                 "the variable gain of package example.com/lib",
	} {
		for range 2 {
			if r := k.Run("%%\nlocal := 0\n_ = local\n" + kept("any", body)); r.Stdout != "*" || !strings.Contains(r.Stderr, advice) {
				t.Errorf("%s\ngave %+v, want the advice %q", body, r, advice)
			}
		}
	}
	for range 2 {
		k.Prints("%%\nmemo.Do(func() (int, error) { fmt.Print(`*`); return 0, io.EOF })", "*")
		r := k.Try("%%\n"+kept("int", "ctx := cell.Progress(``); fmt.Print(`!`); <-ctx.Done(); return 0, nil"), func(m *wire.Message) {
			if s, _ := wire.Content[wire.Stream](m); strings.HasSuffix(s.Text, "!") {
				_ = k.Process.Signal(os.Interrupt)
			}
		})
		if r.Stdout != "*!" || !strings.Contains(r.Stderr, "was interrupted") {
			t.Errorf("an interrupted call gave %+v", r)
		}
	}

	// To read a map while another goroutine writes to it would be fatal.
	k.Run("%%\ngo func() { for i := 0; ; i++ { lock.Lock(); cache[i%1e4]++; lock.Unlock() } }()\nfor range 200 { " + kept("int", "lock.Lock(); defer lock.Unlock(); return cache[0], nil") + " }")
}

// A stock GoNB builds the program as it is written, and so does this.
func TestWithNoHelpFromTheKernel(t *testing.T) {
	dir, store := t.TempDir(), t.TempDir()
	run := func(args ...string) (string, string) {
		var stderr strings.Builder
		cmd := exec.Command("go", args...)
		cmd.Dir, cmd.Stderr, cmd.Env = dir, &stderr, append(os.Environ(), "GONB_TMP_DIR="+dir, cache.Env+"="+store)
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err, stderr.String())
		}
		return string(out), stderr.String()
	}
	run("mod", "init", "plain")
	run("work", "init", ".", os.Getenv(kerneltest.EnvLibrary))
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("main.go", `package main
import ("fmt"; "os"; "github.com/neurolab-go/neurolab/datasets"; "github.com/neurolab-go/neurolab/notebooks/memo")
type P struct{ g int }
func (p *P) Set(g int) { p.g = g }
var steady, table, moved, p = 1, []int{2}, 3, P{}
func show(v int, _ error) { fmt.Print(v, " ") }
func main() {
	n, count := len(os.Args), 0
	moved += n
	p.Set(n)
	show(memo.Do(func() (int, error) { fmt.Print("*"); return steady + table[0], nil }))
	show(memo.Do(func() (int, error) { fmt.Print("*"); return moved + p.g + n, nil }, moved, p, n))
	show(memo.Do(func() (int, error) { fmt.Print("*"); x, _ := datasets.Load("x.csv"); return x.Len(), nil }))
	show(memo.Do(func() (int, error) { fmt.Print("*"); return moved, nil }))
	show(memo.Do(func() (int, error) { fmt.Print("*"); return p.g, nil }))
	show(memo.Do(func() (int, error) { fmt.Print("*"); return n, nil }))
	show(memo.Do(func() (int, error) { fmt.Print("*"); count++; return 0, nil }, count))
	show(memo.Do(func() (int, error) { fmt.Print("*"); b, err := os.ReadFile("x.csv"); return len(b), err }))
}`)
	for _, c := range []struct {
		table, want string
		args        []string
	}{
		{"5\n1\n3\n", "*3 *6 *3 *4 *1 *1 *0 *6 ", nil},
		{"", "3 6 3 *4 *1 *1 *0 *6 ", nil},
		{"5\n1\n3\n2\n", "3 *9 *4 *5 *2 *2 *0 *8 ", []string{"more"}},
	} {
		if c.table != "" {
			write("x.csv", c.table)
		}
		if got, said := run(append([]string{"run", "."}, c.args...)...); got != c.want || strings.Count(said, "is not kept") != 5 {
			t.Errorf("got %q, want %q\n%s", got, c.want, said)
		}
	}
}
