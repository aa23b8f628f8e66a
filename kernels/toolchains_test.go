package kernels_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func TestCellsRunOnTheNewestGo(t *testing.T) {
	k := kerneltest.Start(t, kerneltest.NewestGo(t))
	k.Prints("%%\nfmt.Print(strings.HasPrefix(runtime.Version(), `go1.27`))", "true")
	if r := k.Run("%%\nplotting.Sequence([]int{1, 2})"); !strings.Contains(r.Stderr, "never shown") {
		t.Errorf("a dropped figure gives %q", r.Stderr)
	}
	// Each of these is new in Go 1.27: methods with type parameters, a cell's and the library's, and a promoted field as a key.
	k.Run("type Box[K any] struct{ k K }\nfunc (b Box[K]) Twice[T cmp.Ordered](x T) []T { return []T{x, x} }")
	k.Gives("xs := Box[string]{}.Twice(3.5)\nxs", "[3.5, 3.5]")
	k.Run("import \"math/rand/v2\"\nr := rand.New(rand.NewPCG(1, 2))\nn := r.N(uint8(1))")
	k.Run("type In struct{ A int }\ntype Out struct{ In }\no := Out{A: 4 + int(n)}")
	k.Prints("fmt.Printf(`%v %T %v`, xs, n, o.In.A)", "[3.5 3.5] uint8 4")

	k.Run("calls := 0\ncount := func() int { calls += Out{A: 2}.A; return calls }")
	k.Gives("count() + count()", "6")
	k.Fails("y := absent + 1", "undefined: absent", "line 1")
	k.Fails("fmt.Println(late)\nlate := 1", "undefined: late")
	k.Fails("g := func() int { return calls + absent }", "undefined: absent")

	k.Fails("func f() { x := := 2 }", "syntax error: unexpected :=", "line 1") // the compiler's words, not the parser's
	k.Fails("x := 1 +", "found the end of the cell")
	k.Fails("func f() { if {", "syntax error")
	if matches := ask[wire.CompleteReply](t, k, "complete_request", "r.NormF‸").Matches; len(matches) != 1 || matches[0] != "NormFloat64" {
		t.Errorf("completion offers %q", matches)
	}
	if help := ask[wire.InspectReply](t, k, "inspect_request", "strings.Rep‸eat").Data["text/plain"]; !strings.Contains(string(help), "count copies") {
		t.Errorf("the help is %s", help)
	}
	k.Prints(whereItRuns, "programs")
	const unseeded = "%%\nfmt.Print(Must(memo.Do(func() (string, error) { return uuid.New().String(), nil })))"
	if first := k.Run(unseeded).Stdout; first == k.Run(unseeded).Stdout {
		t.Errorf("%s is remembered", first)
	}
}

// whereItRuns prints "programs" for a cell that was compiled and linked directly, and the start of the module's folder for one from go build.
const whereItRuns = "%%\nself, _ := os.Executable()\nfmt.Print(strings.Split(filepath.Base(filepath.Dir(self)), `_`)[0])"

func TestAGoThatIsNotTestedGetsGoBuild(t *testing.T) {
	kerneltest.Start(t).Prints(whereItRuns, "programs")
	dir := t.TempDir()
	write(t, filepath.Join(dir, "go"), fmt.Sprintf("#!/bin/sh\n[ \"$1\" = env ] || exec %[1]q \"$@\"\n%[1]q \"$@\" | sed 's/\"GOVERSION\": \"[^\"]*/\"GOVERSION\": \"devel/'", must(exec.LookPath("go"))))
	if err := os.Chmod(filepath.Join(dir, "go"), 0o700); err != nil {
		t.Fatal(err)
	}
	k := kerneltest.Start(t, "PATH="+dir+":"+os.Getenv("PATH"), kerneltest.EnvLibrary+"=")
	k.Prints(whereItRuns, "gonb")
}

func TestGosSettingsStopNoCell(t *testing.T) {
	for _, setting := range []string{"GOFLAGS=-mod=mod", "GOFLAGS=-mod=vendor", "GOFLAGS='-mod=mod'", "GOWORK=off", "GO111MODULE=off", "GOOS=windows"} {
		file := filepath.Join(t.TempDir(), "env")
		usual, _ := os.ReadFile(strings.TrimSpace(string(must(exec.Command("go", "env", "GOENV").Output())))) // there may be none
		write(t, file, string(usual)+"\n"+setting+"\n")
		for _, env := range []string{setting, "GOENV=" + file} {
			t.Run(setting, func(t *testing.T) {
				kerneltest.Start(t, env).Gives("neuro.New(3, `x`).Len()", "3")
			})
		}
	}
	kerneltest.Start(t, "GOFLAGS=-mod=mod -tags=mine").Prints("!go env GOFLAGS", "-tags=mine")
}

func TestGODEBUGDefaultsAreAsGoBuildHasThem(t *testing.T) {
	const cell = "%%\ndefer func() { fmt.Print(recover() == nil) }()\npanic(nil)"
	k := kerneltest.Start(t)
	k.Prints("//go:debug panicnil=1\n"+cell, "true")
	k.Prints(cell, "false")
	k.Prints("//go:debug panicnil=1\nvar kept = 1\nfunc() { defer func() { fmt.Print(recover() == nil) }(); panic(nil) }()", "true")
	k.Gives("kept", "1")
	if r := k.Fails("//go:debug nonsense=1\n"+cell, "nonsense"); strings.Contains(r.Failure.Value, ".go") {
		t.Errorf("it names a file that the reader has never seen: %s", r.Failure.Value)
	}
	const remembered = "%%\nfmt.Print(Must(memo.Do(func() (none bool, _ error) { defer func() { none = recover() == nil }(); panic(nil) })))"
	k.Prints(remembered, "false")
	k.Prints("%env GODEBUG=panicnil=1\n"+remembered, "Set: GODEBUG=\"panicnil=1\"\ntrue")
	k.Run("%env GODEBUG=")
	if r := k.Run("//go:debug panicnil=1\nconst c = 1"); !strings.Contains(r.Stderr, "%env GODEBUG=panicnil=1") {
		t.Errorf("with nothing to run, it says %q", r.Stderr)
	}
	k.Prints("!*go work edit -godebug=panicnil=1\n"+cell, "true")

	k = kerneltest.Start(t)
	k.Prints("!*go mod edit -go=1.21\n%%\nvar first *int\nfor i := 0; i < 3; i++ { if i == 0 { first = &i } }\nfmt.Print(*first)", "3")
}

func TestAnEditToAnEmbeddedFileShows(t *testing.T) {
	library := t.TempDir()
	data := filepath.Join(library, "words", "all the.txt")
	write(t, filepath.Join(library, "go.mod"), "module example.com/lib\n\ngo 1.26.0\n")
	write(t, filepath.Join(library, "words", "words.go"), "package words\nimport _ \"embed\"\nvar (\n\t//go:embed \"all the.txt\"\n\tAll string\n)")
	write(t, data, "one")
	k := kerneltest.Start(t)
	k.Run("!*go work use " + library)
	const cell = "import \"example.com/lib/words\"\n%%\nfmt.Print(words.All, Must(memo.Do(func() (string, error) { return words.All, nil })))"
	k.Prints(cell, "oneone")
	before := must(os.Stat(data))
	write(t, data, "two") // as cp -p or rsync leaves it: the same size, and the same time
	if err := os.Chtimes(data, before.ModTime(), before.ModTime()); err != nil {
		t.Fatal(err)
	}
	k.Prints(cell, "twotwo")

	const own = "//go:embed own.txt\nvar own string\n%%\nfmt.Print(own, Must(memo.Do(func() (string, error) { return own, nil })))"
	k.Fails(own, "no matching files", "!*cp")
	k.Prints("!*echo -n a > own.txt\n"+own, "aa")
	k.Prints("!*echo -n b > own.txt\n"+own, "bb")
}

func TestARelativeCacheStaysWhereTheKernelStarted(t *testing.T) {
	k := kerneltest.Start(t, "NEUROLAB_CACHE=cache")
	k.Run("!mkdir below\n%cd below\n%%\n_, _ = memo.Do(func() (int, error) { return 1, nil })")
	if found := must(filepath.Glob(filepath.Join(k.Dir, "*", "*"))); len(must(filepath.Glob(filepath.Join(k.Dir, "cache", "memo", "*")))) == 0 ||
		strings.Contains(strings.Join(found, " "), "below/cache") {
		t.Errorf("there are %q", found)
	}
}

// under returns a kernel's command, to be run after some lines of a shell.
func under(t *testing.T, wrapper []string, lines string, env ...string) *exec.Cmd {
	cmd := kerneltest.Command(t, env...)
	cmd.Args = append(append(wrapper, "sh", "-ec", lines+"\nexec \"$@\"", "sh"), cmd.Args...)
	cmd.Path = must(exec.LookPath(cmd.Args[0]))
	return cmd
}

func TestFoldersFromWhichNothingMayRun(t *testing.T) {
	dir, private := t.TempDir(), []string{"unshare", "--map-root-user", "--mount"}
	mount := "mount -t tmpfs -o noexec none " + dir
	if out, err := exec.Command(private[0], append(private[1:], "sh", "-c", mount)...).CombinedOutput(); err != nil {
		t.Skipf("nothing can be mounted here: %v %s", err, out)
	}
	for _, variable := range []string{"NEUROLAB_CACHE=", "TMPDIR="} {
		k := kerneltest.StartCommand(t, under(t, private, mount, variable+dir))
		k.Gives("6 * 7", "42")
		k.Prints("%goflags -trimpath\n%%\nfmt.Print(43)", "%goflags=[\"-trimpath\"]\n43")
	}
	kerneltest.StartCommand(t, under(t, private, mount, "NEUROLAB_CACHE="+dir, "TMPDIR="+dir)).Fails("6 * 7", "noexec", "NEUROLAB_CACHE or TMPDIR")
}

func TestAMemoryLimit(t *testing.T) {
	k := kerneltest.Start(t)
	k.Gives("n := 1\nneuro.New(n, `x`).Len()", "1")
	limit := func(bytes string) {
		if out, err := exec.Command("prlimit", "--pid", fmt.Sprint(k.Process.Pid), "--data="+bytes+":").CombinedOutput(); err != nil {
			t.Skipf("no limit can be set here: %v %s", err, out)
		}
	}
	if kerneltest.Racing {
		t.Skip("the race detector needs more than any such limit")
	}
	limit("400000000")
	k.Gives("neuro.New(n+1, `x`).Len()", "2")
	if r := k.Fails("big := make([]byte, n<<30)\nlen(big)", "ran out of memory", "raise the limit"); t.Failed() {
		t.Logf("%.600s", r.Stderr)
	}
	// The compiler needs over a gigabyte for this.
	huge := "var n0 = len(os.Args)\nfunc huge() (s int) {\n" + strings.Repeat("if s%7 == n0 { s += len(fmt.Sprint(s, n0)) }\n", 30_000) + "return }\n%%\nhuge()"
	if r := k.Fails(huge, "ran out of memory as they built"); strings.Contains(r.Failure.Value, "goroutine") {
		t.Errorf("it shows a stack trace: %.300s", r.Failure.Value)
	}
	k.Gives("n + 2", "3")
}
