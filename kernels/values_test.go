package kernels_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// asOneProgram runs statements as cells of their own, and fails the test unless they print what they do as one main.
func asOneProgram(t *testing.T, k *kerneltest.Kernel, declarations string, cells ...string) {
	t.Helper()
	want := k.Run("%reset\n" + declarations + "\n%%\n" + strings.Join(cells, "\n")).Stdout
	got := "Forgot every declaration.\n"
	for _, code := range cells {
		r := k.Run(code + ";")
		if got += r.Stdout; r.Stderr != "" {
			t.Errorf("%s\nsays %s", code, r.Stderr)
		}
	}
	if got != want || strings.Count(want, "\n") < 2 {
		t.Errorf("the cells print\n%s\nand the program\n%s\nof\n%s", got, want, strings.Join(cells, "\n---\n"))
	}
}

func TestEveryKindOfValueIsKept(t *testing.T) {
	t.Parallel()
	const declarations = `type node struct{ n int; next *node; tags []string }
type shape interface{ area() float64 }
type square struct{ side float64 }
type box[T any] struct{ item T }
func (s square) area() float64 { return s.side * s.side }
func (n *node) grow() int { n.n++; return n.n }
func counter(step int) (func() int, func()) { n := 0; return func() int { n += step; return n }, func() { n = 0 } }
func (*node) Error() string { return "" }
var errOwn, errTyped = fmt.Errorf("own %d", 1), &node{}`
	k := kerneltest.Start(t)
	for _, cells := range [][]string{
		{ // cycles, and several names for one thing
			"ring := &node{n: 1}; ring.next = &node{n: 2, next: ring}; s := make([]int, 3, 9); arr := [3]int{1, 2, 3}; m := map[*node][]int{ring: s}",
			"second := ring.next; field := &ring.n; window := s[1:2]; ofArray := arr[1:]; twin := m; n := 5; p := &n",
			"*field = 7; window = append(window, 8); ofArray[0] = 9; twin[second] = window; *p++",
			"fmt.Println(second.next.n, s, cap(s), arr, len(m), m[ring.next], n, ring.next.next == ring, p == &n)",
			"s[1] = 4; s = nil",
			"fmt.Println(window, m[ring])",
		},
		{ // interfaces, with types that the later cell never names
			"var s shape = square{2}; mixed := []any{1, `a`, box[square]{square{3}}, &node{n: 4}, struct{ A map[string]bool }{}, nil, []shape{s}}; var w io.Writer = new(bytes.Buffer)",
			"fmt.Fprint(w, s.area()); mixed[3].(interface{ grow() int }).grow()",
			"fmt.Println(w, mixed[2], mixed[3].(*node).n, mixed[4:])",
		},
		{ // generators in mid-stream
			"old := rand.New(rand.NewSource(1)); pcg := neuro.Rand(2); normal := distuv.Normal{Sigma: 1, Src: pcg}; fmt.Println(old.Int(), pcg.Int())",
			"fmt.Println(old.Int(), normal.Rand())",
			"fmt.Println(old.Int(), pcg.Int())",
		},
		{ // functions
			"gain := 2.0; scale := func(x float64) float64 { return gain * math.Abs(x) }; next, reset := counter(3); root := math.Sqrt; first := &node{}; grow := first.grow",
			"var all []func() int; for i := range 3 { all = append(all, func() int { i += 10; return i + next() }) }; var fib func(int) int",
			"gain = 5; fib = func(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }; fmt.Println(next(), all[1](), grow())",
			"fmt.Println(scale(-1), all[1](), all[2](), root(9), fib(10), grow(), first.n); reset()",
			"fmt.Println(next())",
		},
		{ // errors, times, and others with more to them than their fields
			"_, missing := os.Open(`nothing`); wrapped := fmt.Errorf(`%w, %w`, io.EOF, errOwn); other := errors.New(`EOF`); began := time.Now(); var b strings.Builder; b.WriteString(`a`)",
			"big := big.NewInt(3); re := regexp.MustCompile(`a+`); queue := list.New(); queue.PushBack(1); b.WriteString(`b`); nan := map[float64]int{math.NaN(): 1}",
			"queue.PushFront(2); fmt.Println(errors.Is(missing, os.ErrNotExist), errors.Is(wrapped, io.EOF), errors.Is(wrapped, errOwn), other == io.EOF, time.Since(began) > 0, began.Location())",
			"fmt.Println(big.Lsh(big, 70), re.FindString(`baab`), queue.Back().Prev().Value, b.String(), nan)",
		},
		{ // beside a new name, an old one is the same variable
			"v := 1.5; p := &v; w := 2.5", "a, v := 1, 2", "b, w := w, 3", "fmt.Printf(`%T %T `, v, w); fmt.Println(*p, a, b)",
		},
		{ // what is shared and cannot change is written once: this tree has 2⁴⁰ leaves
			"var tree any = 1; for range 40 { tree = [2]any{tree, tree} }; long := strings.Repeat(`a`, 1e6); many := slices.Repeat([]string{long}, 1e4)",
			"keyed := map[any]string{long: long[1:], [2]any{1, 2}: `pair`}",
			"fmt.Println(tree.([2]any)[1].([2]any)[0] != nil, many[9999][5:7], len(keyed[long]), keyed[[2]any{1, 2}])",
		},
		{ // other packages' variables, methods as functions, and a local constant
			"encoding, out := base64.StdEncoding, os.Stdout; var e error = errTyped; area, grow := square.area, (*node).grow",
			"third := func() func() float64 { const c, r, z = 1.0 / 3, 'a', 2 + 0.5i; return func() float64 { fmt.Printf(`%T `, r); return c + imag(z) } }()",
			"fmt.Fprintln(out, encoding == base64.StdEncoding, errors.Is(e, errTyped), area(square{2}), grow(&node{}), third())",
		},
	} {
		asOneProgram(t, k, declarations, cells...)
	}
}

// withAndWithoutIDs runs a test as JupyterLab would, and as a console would.
func withAndWithoutIDs(t *testing.T, test func(t *testing.T, run func(code string) kerneltest.Result)) {
	t.Run("console", func(t *testing.T) {
		k := kerneltest.Start(t)
		test(t, func(code string) kerneltest.Result {
			r := k.Try(code)
			r.Stdout = strings.TrimSpace(r.Stdout + r.Value)
			return r
		})
	})
	t.Run("page", func(t *testing.T) {
		p := kerneltest.NewPage(t)
		test(t, func(code string) kerneltest.Result {
			c := p.Add(code).Run()
			r := kerneltest.Result{Stdout: c.Printed("stdout"), Stderr: c.Printed("stderr")}
			if c.Failure() != "" {
				r.Failure = &wire.Failure{Value: c.Failure()}
			}
			return r
		})
	})
}

// expect takes cells, each followed by a pattern for all that it prints, says and fails with.
func expect(t *testing.T, run func(string) kerneltest.Result, steps ...string) {
	t.Helper()
	for i := 0; i < len(steps); i += 2 {
		r := run(steps[i])
		all := r.Stdout + r.Stderr
		if r.Failure != nil {
			all += "failed: " + r.Failure.Value
		}
		if !regexp.MustCompile(`(?s)^` + steps[i+1] + `$`).MatchString(all) {
			t.Errorf("%s\ngave %q, want %s", steps[i], all, steps[i+1])
		}
	}
}

func TestAValueIsComputedOnceAndCanBeMadeAgain(t *testing.T) {
	t.Parallel()
	withAndWithoutIDs(t, func(t *testing.T, run func(string) kerneltest.Result) {
		expect(t, run,
			"func costly() int { fmt.Print(`computing`); return 2 }\nx := costly()\nbefore := func() int { return x }", "computing",
			"func show() string { return fmt.Sprintf(`%T %[1]v`, x) }", "",
			"%%\nx++", "",
			"show()", `"int 3"`,
			"fmt.Println(show())\nx := x + 1\nshow()", `int 3\n"int 4"`,
			"x := float64(x) / 8", "",
			"fmt.Println(show(), before())", "float64 0.5 3",
			"x := `a`; x := []string{x}\nshow()", `"\[\]string \[a\]"`,
			"var y = len(x) + 1", "",
			"y++", "y is declared with var, so every cell starts it afresh.*",
			"x = nil", "",
			"y", "1",
			"%test\nfunc TestX(t *testing.T) { t.Log(len(x) + y) }", ".*line 2: 1.*PASS",
			"%rm x", "Forgot x.*",
			"x", ".*failed: .*undefined: x.*",
			"func x() int { return 9 }\nbefore() + x()", "12.*",
			"%reset\n%who", ".*No value is kept.*",
		)
	})
}

func TestAFunctionReadsWhatANameMeansWhenItIsCalled(t *testing.T) {
	t.Parallel()
	withAndWithoutIDs(t, func(t *testing.T, run func(string) kerneltest.Result) {
		expect(t, run,
			"k := 2\ntype T int\nfunc (T) String() string { return fmt.Sprint(k) }", "",
			"fmt.Println(T(0))\nk := 2.5", "2",
			"T(0)", "2.5",
			"x := 1\np := &x\nfunc f() int { return x }", "",
			"*p = 7\nfmt.Println(f(), x)\nx := 5\nfmt.Println(f(), *p)", "7 7\n5 7",
			"func early() int { return q }\nsoon := func() int { return early() }\nsoon()\nq := 3", ".*failed: a function reads q before this cell has made it.*",

			// A value hides a package or a built-in function only where it can be meant.
			"func year() int { return max(1, time.Unix(1e6, 0).Year()) }", "",
			"max, time, list := 3, 2, list.New()\nyear()", "1970",
			"list := list.New()\nmax++\nfmt.Println(year(), max, max(time, 1), time.Second, list.Len())", "1970 4 2 1s 0",
			"time.Absent", "failed: .*time.Absent.*",
		)
	})
}

func TestADeclaredVariableDoesNotPassForAKeptOne(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	k.Run("var count int\nvar buffer bytes.Buffer\nvar rng = neuro.Rand(1)\nvar data = []int{2, 1}")
	for code, name := range map[string]string{
		"add := func() { count++ }\nadd()": "count", "_, err := fmt.Sscan(`3`, &count)": "count", "for count = range 3 {}": "count",
		"n, _ := buffer.WriteString(`a`)": "buffer", "n := rng.Int()": "rng", "slices.Sort(data)": "data", "slices.Max(data) + count + buffer.Len()": "",
	} {
		if said := k.Run(code).Stderr; !strings.HasPrefix(said, name) || strings.Contains(said, " is declared with var") != (name != "") {
			t.Errorf("%q says %q", code, said)
		}
	}
	if shown := k.Run("window := data[1:]").HTML(); !strings.Contains(shown, "window has a copy") {
		t.Errorf("it shows %q", shown)
	}
	k.Run("var tau = 1.0\nvar rate = 1 / tau\nfunc step() float64 { return rate }")
	for _, code := range []string{"tau := 4.0\nstep()", "tau = 8\nstep()"} {
		if said := k.Run(code).Stderr; !strings.Contains(said, "rate is declared with var, and got its value before this cell set tau") {
			t.Errorf("%q says %q", code, said)
		}
	}
	k.Gives("step()", "0.125")
	k.Run("func slow() float64 { return tau }")
	k.Fails("tau := 3\nslow()", "It reads tau, which this cell makes")
	k.Run("kept := neuro.Rand(1)")
	k.Fails("var draw = kept.Int()", "changes kept, and would do so again")
	k.Fails("func init() { kept.Int() }", "changes kept")
	k.Gives("kept.Int() == neuro.Rand(1).Int()", "true")
}

func TestWhatCannotBeKeptIsNamedTwice(t *testing.T) {
	t.Parallel()
	withAndWithoutIDs(t, func(t *testing.T, run func(string) kerneltest.Result) {
		expect(t, run,
			"type source chan int\nfunc (source) Int() int { return 4 }\nrand := make(source)\nfine := 1", `rand, of cell \[1\], cannot be used .* a channel, .* have a function return it.\s*`,
			"rand.Int()", `failed: .*rand, of cell \[1\], cannot be used .* a channel.*`,
			"files := map[string]any{}\nsame := files\nfunc count() int { return len(same) }", "",
			"files[`out`] = Must(os.Create(`out`))", `files, of cell \[3\], .* an open file.*count, .* uses same.*same, of cell \[3\], .* an open file.*`,
			"count()", `failed: .*count, .* it uses same.*same, .* an open file.*`,
			"order := binary.BigEndian\nfine", `1order, .* binary.bigEndian, is one that its package does not export.*`,
			"order", `failed: .*does not export.*`,
			"each := slices.Values([]int{1})", `each, .* a function .*`,
			"local := func() any { type inner struct{}; return inner{} }()", `local, .* inner, which is declared inside a function.*`,

			"type T struct{ s []int }\ns := []int{1}\nt := T{s}\nvar held any = []T{t}", "",
			"type T struct{ s []int }\nfunc (T) M() {}", "",
			"t.s[0]++\nheld", `.*\[2\].*`,
			"type T struct{ n int; s []int }", `held, .* the type T has been changed.*t, of cell \[10\], .* the type T has been changed .* Run that cell again.\s*`,
			"t", `failed: .*the type T has been changed.*`,
			"s[0] + fine", "3",
			"%who", `name .*\nfine +int +8 B +cell \[1\]\n.*rand +source +– +cell \[1\] +cannot be used: it holds a channel.*\ns +\[\]int +\d+ B .* of at most 4000 MB.*`,
		)
	})
}

func TestAFailedCellChangesNoValue(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	k.Run("n := 1\ns := make([]int, 1<<18)")
	const changes = "n = 2; s[0] = 2; fresh := 2; "
	for _, end := range []string{"panic(fresh)", "os.Exit(fresh)", "os.Exit(fresh - 2)", "syscall.Kill(os.Getpid(), syscall.SIGKILL); select {}",
		"fmt.Println(fresh); time.Sleep(time.Hour)", "ctx := cell.Progress(`on`); fmt.Println(fresh); <-ctx.Done()"} {
		r := k.Try(changes+end, func(m *wire.Message) {
			if m.Header.Type == "stream" && strings.Contains(end, "Println") {
				must(client.Send(k.Client, client.Control, "interrupt_request", wire.Empty{}))
			}
		})
		if !strings.Contains(r.HTML(), "as they were before") {
			t.Errorf("%s: it showed %q", end, r.HTML())
		}
		k.Prints("fmt.Println(n, s[0])", "1 0")
		k.Fails("fresh", "undefined: fresh")
	}
	if r := k.Run("n = 3\nif n > 0 { return }\nnever := 1"); !strings.Contains(r.Stderr, "never has not been made") {
		t.Errorf("an early return says %q", r.Stderr)
	}
	k.Fails("n + never", "undefined: never", "did not come to the statement")
}

func storeOf(k *kerneltest.Kernel) string {
	return filepath.Join(strings.TrimSpace(k.Run("!echo $GONB_TMP_DIR").Stdout), ".values")
}

func bytesIn(dir string) (n int64) {
	for _, e := range must(os.ReadDir(dir)) {
		n += must(e.Info()).Size()
	}
	return n
}

func TestTheStoreIsBoundedAndPrivate(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t, "NEUROLAB_STORE_MB=5")
	dir := storeOf(k)
	k.Run("a := make([]byte, 3<<20)\nn := 1")
	k.Fails("n++\nb := make([]byte, 3<<20)", "would take 6.3 MB, and the limit is 5 MB", "%rm NAME")
	k.Fails("n++\nb := make([]byte, 30<<20)", "over 5 MB")
	k.Run("same := a[1:]")
	k.Run("a[5] = 1")
	k.Gives("n + int(same[4])", "2")
	if size := bytesIn(dir); size < 3<<20 || size > 3<<20+4096 {
		t.Errorf("the store has %d bytes", size)
	}
	for _, path := range append(must(filepath.Glob(dir+"/*")), dir) {
		if mode := must(os.Stat(path)).Mode(); mode&0o077 != 0 {
			t.Errorf("%s has the mode %v", path, mode)
		}
	}
	// With the file of the large value gone, only a cell that uses it can tell.
	k.Run("func size() int { return len(a) }\nvar twice = 2 * size()")
	for _, path := range must(filepath.Glob(dir + "/[0-9]*")) {
		if must(os.Stat(path)).Size() > 1<<20 {
			write(t, path, "")
		}
	}
	k.Gives("n", "1")
	k.Fails("twice", "a, of cell [2], cannot be used", "missing from the store")
	k.Run("%rm a same\nb := make([]byte, 4<<20)")
	k.Fails("%env NEUROLAB_STORE_MB lots\nn", "a whole number of MB")
}

func TestTheStoreGoesWithItsKernel(t *testing.T) {
	t.Parallel()
	temporary := "TMPDIR=" + t.TempDir()
	start := func() (*kerneltest.Kernel, string) {
		k := kerneltest.Start(t, temporary)
		k.Run("secret := 1")
		return k, storeOf(k)
	}
	exists := func(dir string) bool { _, err := os.Stat(dir); return err == nil }
	living, kept := start()
	killed, left := start()
	if err := killed.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	<-killed.Exited()
	if !exists(left) {
		t.Fatal("the test needs a store that has been left behind")
	}
	kerneltest.Start(t, temporary).Run("%who")
	living.Gives("secret", "1")
	must(client.Send(living.Client, client.Control, "shutdown_request", wire.Shutdown{}))
	if <-living.Exited(); exists(left) || exists(kept) {
		t.Errorf("the killed kernel's store is there: %t, and the closed one's: %t", exists(left), exists(kept))
	}
}

func TestMemoSeesKeptValues(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t, "NEUROLAB_CACHE="+t.TempDir())
	k.Run("gain := 2\nxs := []int{1}\nscale := func(x int) int { return gain * x }\n" +
		"func result() int { return Must(memo.Do(func() (int, error) { fmt.Print(`computing `); return scale(xs[0]), nil })) }")
	for _, step := range [][2]string{{"", "computing 2"}, {"", "2"}, {"gain = 3", "computing 3"}, {"xs[0] = 5", "computing 15"}, {"gain, xs[0] = 2, 1", "2"}} {
		k.Run(step[0])
		if r := k.Run("fmt.Print(result())"); r.Stdout != step[1] || r.Stderr != "" {
			t.Errorf("after %q it printed %q and said %q", step[0], r.Stdout, r.Stderr)
		}
	}
}
