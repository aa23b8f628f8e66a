package endtoend

import (
	"bufio"
	"bytes"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

func TestAFailedRunKeepsItsOutputsAndReplacesNothing(t *testing.T) {
	u := newUser(t)
	u.notebook("mine.ipynb", "var n = 1", "%%\nplotting.Sequence([]int{1, n}).Show()",
		"%%\nif n < 0 { _ = syscall.Kill(os.Getppid(), syscall.SIGKILL); time.Sleep(time.Hour) }\nfmt.Println(1 / n)", "%%\nfmt.Println(`last`)")
	u.neurolab("run", "mine.ipynb", "-o", "out.ipynb")
	good := must(os.ReadFile(u.path("out.ipynb")))
	stopsAt := func(name string, cell int, words string) {
		t.Helper()
		cells := must(ipynb.Parse(must(os.ReadFile(u.path(name))))).Cells
		last := cells[cell].Outputs[len(cells[cell].Outputs)-1]
		if cells[1].Outputs[0].Data["image/png"] == nil || last.Type != "error" || !strings.Contains(last.Value, words) || len(cells[cell+1].Outputs) > 0 {
			t.Errorf("%s lacks the figure, or ends in %+v", name, last)
		}
	}
	if runtime.GOOS == "linux" {
		u.refused("no file can be made in /proc", "run", "mine.ipynb", "-p", "n=0", "-o", "/proc/out.ipynb")
	}
	u.refused("are in out.failed.ipynb", "run", "mine.ipynb", "-p", "n=0", "-o", "out.ipynb")
	u.refused("are in out.failed-2.ipynb", "run", "mine.ipynb", "-p", "n=-1", "-o", "out.ipynb")
	stopsAt("out.failed.ipynb", 2, "divide by zero")
	stopsAt("out.failed-2.ipynb", 2, "died")

	u.notebook("mine.ipynb", "", "%%\nplotting.Sequence([]int{1, 2}).Show()\nfmt.Println(`shown`)", "%%\ntime.Sleep(time.Hour)", "1")
	cmd := u.command(install(), "run", "mine.ipynb", "-o", "out.ipynb")
	printed := bufio.NewReader(must(cmd.StdoutPipe()))
	check(cmd.Start())
	must(printed.ReadString('\n'))
	check(cmd.Process.Signal(os.Interrupt))
	if cmd.Wait() == nil || !bytes.Equal(good, must(os.ReadFile(u.path("out.ipynb")))) {
		t.Error("an interrupted run succeeded, or the good one is gone")
	}
	stopsAt("out.failed-3.ipynb", 2, "stopped")
}

func TestAParametersFileIsWrittenBesideTheNotebookAndSoughtWhereYouAre(t *testing.T) {
	u := newUser(t)
	u.notebook("below/mine.ipynb", "var in, out = ``, ``", "func keep(text []byte, path string) { _ = os.WriteFile(path, text, 0o666) }",
		"%%\nkeep(Must(os.ReadFile(in)), out)")
	has := func(name, want string) {
		t.Helper()
		if got, _ := os.ReadFile(u.path(name)); string(got) != want {
			t.Errorf("%s has %q, want %q", name, got, want)
		}
	}
	write(u.path("below/in.txt"), []byte("beside"))
	u.neurolab("run", "below/mine.ipynb", "-p", "in=in.txt", "-p", "out=result.txt")
	has("below/result.txt", "beside")
	write(u.path("in.txt"), []byte("here"))
	write(u.path("result.txt"), []byte("unrelated"))
	u.neurolab("run", "below/mine.ipynb", "-p", "in=in.txt", "-p", "out=result.txt")
	has("below/result.txt", "here")
	has("result.txt", "unrelated")

	write(u.path("folder/in.txt"), []byte("deep"))
	u.notebook("below/mine.ipynb", "var all, folder = []string{}, ``",
		"%%\nfor _, name := range all { fmt.Printf(`%s `, Must(os.ReadFile(name))) }\nfmt.Printf(`%s`, Must(os.ReadFile(filepath.Join(folder, `in.txt`))))")
	if got := u.neurolab("run", "below/mine.ipynb", "-p", "all=in.txt, result.txt", "-p", "folder=folder"); got != "here unrelated deep" {
		t.Errorf("a list and a folder give %q", got)
	}

	u.notebook("below/mine.ipynb", "var out = ``", "%%\n_ = exec.Command(`cp`, `in.txt`, out).Run()")
	if _, stderr, _ := u.try(install(), "run", "below/mine.ipynb", "-p", "out=result.txt"); !strings.Contains(stderr, "the cells are given ../result.txt") ||
		!strings.Contains(stderr, "was taken for an input, and the run has changed "+u.path("result.txt")) {
		t.Errorf("where the use cannot be told, it says %q", stderr)
	}
}

func TestAFailedShellLineIsNamedAtTheEnd(t *testing.T) {
	u := newUser(t)
	u.notebook("mine.ipynb", "!echo exit status 9 >&2\n!printf oh >&2; exit 3\n!true", "%%bash\nfalse", "%%\nfmt.Print(`went on`)")
	const want = "warning: mine: cell 1 went on after this failed with exit status 3: !printf oh >&2; exit 3\nwarning: mine: cell 2 went on after this failed with exit status 1: %%bash\n"
	for _, command := range []string{"run", "report"} {
		if _, stderr, err := u.try(install(), command, "mine.ipynb"); err != nil || !strings.HasSuffix(stderr, " s\n"+want) {
			t.Errorf("%s gives %v, and says %q", command, err, stderr)
		}
	}
}
