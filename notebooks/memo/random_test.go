package memo_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

// A state is somewhere to hold a number: how it is declared, read, and set to a value. A $ stands for its name.
type state struct{ declare, read, set string }

var states = []state{
	{"var $ = 1", "$", "$ = %d"},
	{"var $ = 1\nvar $p = &$", "$", "*$p = %d"},
	{"var $ = struct{ w []float64 }{[]float64{1, 1}}", "int($.w[1])", "floats.AddConst(%d, $.w)"},
	{"type $T struct{ g int }\nvar $ $T\nfunc (t *$T) set(g int) { t.g = g }", "$.g", "$.set(%d)"},
	{"type $T struct{ g int }\nvar $ = &$T{}\nfunc $get() *$T { return $ }", "$get().g", "$get().g = %d"},
	{"type $T struct{ g int }\nvar $ = []*$T{{1}, {2}}", "$[1].g", "for _, u := range $ { u.g = %d }"},
	{"var $ = map[string][]int{`k`: {1}}", "$[`k`][0]", "copy($[`k`], []int{%d})"},
	{"type $T struct{ mat.Dense; g int }\nvar $ = $T{Dense: *mat.NewDense(1, 1, nil)}", "($.g + int($.At(0, 0)))", "$.g, $.RawRowView(0)[0] = %d, 1"},
	{"type $T int\nvar $ fmt.Stringer = $T(0)\nvar $n = 1\nfunc ($T) String() string { return strings.Repeat(`x`, $n) }", "len(fmt.Sprint($))", "$n = %d"},
	{"type $T int\nvar $ any = 0", "len(fmt.Sprintf(`%T`, $))", "$ = []any{0, $T(0), 0.5}[%d]"},
	{"func $a() int { return 1 }\nfunc $b() int { return 2 }\nvar $ = $a", "$()", "$ = []func() int{$a, $b, func() int { return 3 }}[%d]"},
	{"var $ = neuro.Rand(1)", "$.IntN(99)", "for range %d { $.Uint64() }"},
	{"var $ = []int{0}", "func() int { $[0]++; return $[0] }()", "$[0] = %d"},
	{"func $() int { b, _ := os.ReadFile(`$`); return len(b) }", "$()", "os.WriteFile(`$`, make([]byte, %d), 0o600)"},
	{"", "len(os.Getenv(`$`))", "os.Setenv(`$`, strings.Repeat(`x`, %d))"},
	{"", "local", "local = %d"},
}

// Each notebook runs on two kernels. In one, do is memo.Do; in the other, it just calls.
func TestRandomNotebooksGetWhatTheyWouldCompute(t *testing.T) {
	remembering, direct := kerneltest.Start(t, cache.Env+"="+t.TempDir()), kerneltest.Start(t)
	calls, computed := 0, 0
	for seed := range uint64(len(states) / 2) {
		rng := rand.New(rand.NewPCG(seed, 13))
		var declarations, reads, sets []string
		for i := range 4 {
			s := states[rng.IntN(len(states))]
			if i < 2 { // so that every kind is in some notebook
				s = states[int(seed)*2+i]
			}
			named := strings.NewReplacer("$", fmt.Sprint("s", i))
			declarations, reads, sets = append(declarations, named.Replace(s.declare)), append(reads, named.Replace(s.read)), append(sets, named.Replace(s.set))
		}
		remembering.Run("%reset\nfunc do(f func() (int, error)) (int, error) { return memo.Do(f) }\n" + strings.Join(declarations, "\n"))
		direct.Run("%reset\nfunc do(f func() (int, error)) (int, error) { return f() }\n" + strings.Join(declarations, "\n"))
		for range 3 {
			cell := fmt.Sprintf("func weight() int { return %d }\n%%%%\nlocal := 0\n_ = local\n", 1+rng.IntN(2))
			for range 30 {
				if i := rng.IntN(4); rng.IntN(3) == 0 {
					cell += fmt.Sprintf(sets[i]+"\n", rng.IntN(3))
					continue
				}
				calls++
				cell += fmt.Sprintf("fmt.Println(do(func() (int, error) { fmt.Fprint(os.Stderr, `*`); return weight()*%s + 100*%s, nil }))\n", reads[rng.IntN(4)], reads[rng.IntN(2)*2])
			}
			got, want := remembering.Run(cell), direct.Run(cell)
			if computed += strings.Count(got.Stderr, "*"); got.Stdout != want.Stdout {
				t.Fatalf("seed %d: it printed\n%s\nwant\n%s\nafter\n%s\n%s", seed, got.Stdout, want.Stdout, strings.Join(declarations, "\n"), cell)
			}
		}
	}
	// A memo that kept nothing would be right too.
	if t.Logf("%d of %d calls were remembered", calls-computed, calls); calls-computed < calls/5 {
		t.Error("that is too few")
	}
}
