package kernels_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("it never happened that", what)
		}
	}
}

// alive counts a process that only waits to be reaped as ended.
func alive(pid int) bool {
	state, err := exec.Command("ps", "-o", "stat=", "-p", strconv.Itoa(pid)).Output()
	if stat, procErr := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid)); procErr == nil {
		return !strings.Contains(string(stat), ") Z")
	}
	return err == nil && !strings.HasPrefix(string(state), "Z")
}

// footprint returns the kernel's resident kilobytes, at most and now, and its open files.
func footprint(t testing.TB, k *kerneltest.Kernel) (peak, now, files int) {
	t.Helper()
	dir := fmt.Sprint("/proc/", k.Process.Pid)
	status, err := os.ReadFile(dir + "/status")
	if err != nil {
		t.Skip("a process's footprint is read from /proc")
	}
	m := regexp.MustCompile(`VmHWM:\s*(\d+) kB\nVmRSS:\s*(\d+)`).FindSubmatch(status)
	if m == nil {
		t.Skip("this system does not report a process's peak memory")
	}
	return must(strconv.Atoi(string(m[1]))), must(strconv.Atoi(string(m[2]))), len(must(os.ReadDir(dir + "/fd")))
}

// The cell and its child both ignore the interrupt, and have to be killed.
const stubborn = `%%
signal.Ignore(os.Interrupt)
child := exec.Command("sleep", "600")
child.Start()
fmt.Print(child.Process.Pid)
for {}`

func TestAnEndlessLoopIsInterruptedWithItsChildren(t *testing.T) {
	k := kerneltest.Start(t)
	for i, interrupt := range []func(){
		func() { must(client.Send(k.Client, client.Control, "interrupt_request", wire.Empty{})) },
		func() { _ = k.Process.Signal(os.Interrupt) },
	} {
		r := k.Try(fmt.Sprintf("const kept = %d\n%s", i, stubborn), func(m *wire.Message) {
			if m.Header.Type == "stream" {
				interrupt()
			}
		})
		if r.Failure == nil || r.Failure.Name != "Interrupted" {
			t.Fatalf("got %+v", r)
		}
		eventually(t, "the cell's child ends", func() bool { return !alive(must(strconv.Atoi(r.Stdout))) })
		k.Prints("%%\nfmt.Print(kept)", fmt.Sprint(i))
	}
}

func TestAnInterruptedCellCanStillDisplay(t *testing.T) {
	k := kerneltest.Start(t)
	r := k.Try(`%%
ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt)
display.HTML("working")
<-ctx.Done()
time.Sleep(120 * time.Millisecond) // long enough for the kernel to find the pipe empty
display.HTML(", stopped")`, func(m *wire.Message) {
		if m.Header.Type == "display_data" {
			must(client.Send(k.Client, client.Control, "interrupt_request", wire.Empty{}))
		}
	})
	if r.HTML() != "working, stopped" {
		t.Errorf("got %+v", r)
	}
}

func TestDeclarationsSurviveHoweverACellEnds(t *testing.T) {
	k := kerneltest.Start(t)
	for ending, words := range map[string]string{
		"panic(`oh`)": "oh",
		"os.Exit(3)":  "exit status 3",
		"syscall.Kill(os.Getpid(), syscall.SIGKILL); select {}": "want of memory", // as the system does when it runs out
	} {
		k.Fails(fmt.Sprintf("const kept = %q\n%%%%\n%s", words, ending), words)
		k.Prints("%%\nfmt.Print(kept)", words)
	}
}

func TestEndlessPrintingIsCutOff(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	r := k.Fails("%%\nfor line := strings.Repeat(`x`, 1<<16); ; time.Sleep(1e6) { fmt.Println(line) }", "went on printing")
	if len(r.Stdout) != 2<<20 || !strings.Contains(r.Stderr, "cut off") {
		t.Errorf("%d bytes arrived, and the notice %q", len(r.Stdout), r.Stderr)
	}
	k.Run("%%\nline := strings.Repeat(`x`, 1<<20)\nfor range 500 { fmt.Fprintln(os.Stderr, line) }")
	if peak, _, _ := footprint(t, k); peak > 150<<10 {
		t.Errorf("the kernel grew to %d kB for 500 MB of text", peak)
	}
}

func TestAThousandDisplaysArriveInOrder(t *testing.T) {
	// The cell waits for no acknowledgement.
	r := kerneltest.Start(t).Run(`%%
pipe, _ := os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0)
to := gob.NewEncoder(pipe)
for i := range 1000 { to.Encode(struct{ Data map[string]any }{map[string]any{"text/plain": fmt.Sprint(i)}}) }
os.Exit(0)`)
	for i, d := range r.Displays {
		if d["text/plain"] != fmt.Sprint(i) {
			t.Fatalf("display %d is %v", i, d)
		}
	}
	if len(r.Displays) != 1000 {
		t.Errorf("%d arrived", len(r.Displays))
	}
}

func TestRubbishOnThePipeIsReported(t *testing.T) {
	k := kerneltest.Start(t)
	for _, rubbish := range []string{"bytes.Repeat([]byte(`rubbish`), 1e5)", "[]byte{0xfc, 0x7f, 0xff, 0xff, 0xff, 1}"} {
		r := k.Run("%%\nos.WriteFile(os.Getenv(`GONB_PIPE`), " + rubbish + ", 0)\nfmt.Print(`went on`)")
		if r.Stdout != "went on" || !strings.Contains(r.Stderr, "other than a display") {
			t.Errorf("%s gave %+v", rubbish, r)
		}
	}
	if r := k.Run("%%\ndisplay.HTML(`fine`)"); r.HTML() != "fine" {
		t.Errorf("the next cell gave %+v", r)
	}
}

func TestAKernelWhoseServerDiesCleansUp(t *testing.T) {
	server := exec.Command("sleep", "600")
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Process.Kill() })
	cmd := kerneltest.Command(t)
	cmd.Path, cmd.Args = must(exec.LookPath("env")), append([]string{"env", fmt.Sprint("JPY_PARENT_PID=", server.Process.Pid)}, cmd.Args...)
	k := kerneltest.StartCommand(t, cmd)
	dir, child := k.Run("!echo -n $GONB_TMP_DIR").Stdout, 0
	_, _ = k.Execute(kerneltest.Context(t), stubborn, func(m *wire.Message) { // the kernel may go before it replies
		if text := must(wire.Content[wire.Stream](m)).Text; json.Unmarshal([]byte(text), &child) == nil {
			_ = server.Process.Kill()
			_ = server.Wait()
		}
	})
	<-k.Exited()
	if left, _ := filepath.Glob(dir); left != nil || child == 0 {
		t.Errorf("%v is left, and the cell's child was %d", left, child)
	}
	eventually(t, "the cell's child ends", func() bool { return !alive(child) })
}

// BenchmarkThousandCells has the latency.
func TestAThousandCellsLeaveNothingBehind(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	run := func(n int) (kilobytes, files, entries int) {
		for i := range n {
			k.Prints(numbered(i), fmt.Sprint(i%10))
		}
		_, kilobytes, files = footprint(t, k)
		return kilobytes, files, len(strings.Fields(k.Run("!*ls -A").Stdout))
	}
	kilobytes, files, entries := run(100)
	if k2, f2, e2 := run(900); k2 > kilobytes*3/2 || f2 > files || e2 > entries {
		t.Errorf("after 100 cells and 1000: %d and %d kB, %d and %d open files, %d and %d files in the module", kilobytes, k2, files, f2, entries, e2)
	}
}

// numbered returns one of ten cells that declare, display and print.
func numbered(i int) string {
	return fmt.Sprintf("func n() int { return %d }\n%%%%\ndisplay.HTML(`shown`)\nfmt.Print(n())", i%10)
}

func TestAKernelWhosePortIsTakenIsStartedAgain(t *testing.T) {
	cmd := kerneltest.Command(t)
	const once = `if mkdir tried; then echo "bind: address already in use"; exit 1; fi; exec "$@"`
	cmd.Path, cmd.Args = must(exec.LookPath("sh")), append([]string{"sh", "-c", once, "sh"}, cmd.Args...)
	kerneltest.StartCommand(t, cmd).Prints("!ls", "tried")
}
