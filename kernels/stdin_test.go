package kernels_test

import (
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// converse runs a cell, and returns what it printed and how often it asked. It has the cell interrupted when the answers run out.
func converse(t *testing.T, k *kerneltest.Kernel, code string, answers ...string) (printed string, asked int, failure *wire.Failure) {
	reply := must(client.Call(kerneltest.Context(t), k.Client, "execute_request", wire.ExecuteRequest{Code: code, AllowStdin: true}, func(m *wire.Message) {
		if m.Header.Type != "input_request" {
			printed += must(wire.Content[wire.Stream](m)).Text
		} else if asked++; asked <= len(answers) {
			must(client.Send(k.Client, client.Stdin, "input_reply", wire.InputReply{Value: answers[asked-1]}))
		} else {
			must(client.Send(k.Client, client.Control, "interrupt_request", wire.Empty{}))
		}
	}))
	return printed, asked, must(wire.Content[wire.ExecuteReply](reply)).Failure
}

func TestAReadOfStandardInputAsksTheReader(t *testing.T) {
	k := kerneltest.Start(t)
	long := strings.Repeat("x", 200_000)
	for _, c := range []struct {
		code, want string
		answers    []string
	}{
		{"%%\nvar a, b, c int\nfmt.Scan(&a, &b)\nfmt.Scanln(&c)\nfmt.Print(a + b + c)", "6", []string{"1 2", "3"}},
		{"%%\nvar s string\ndisplay.Prompt(`?`, false)\nfmt.Scan(&s)\ntime.Sleep(2e8)\nfmt.Print(s)", "^D", []string{"^D"}},
		{"%%\nfor s := bufio.NewScanner(os.Stdin); s.Scan(); {\n\tfmt.Printf(`%q`, s.Text())\n}", `"a""""神经"`, []string{"a", "", "神经", "\x04"}},
		{"%%\nb, _ := io.ReadAll(os.Stdin)\nfmt.Print(len(b))", "200001", []string{long, "^D"}},
		{"%%\nio.Copy(os.Stdout, os.Stdin)", "a\n", []string{"a", "^D"}},
		{"%%\n_ = os.Stdin\nfor range 8 { go func() { for {} }() }\ntime.Sleep(5e8)", "", nil},
		{"%%\n<-time.After(15e8)\nvar n int\nfmt.Fscan(os.Stdin, &n)\nfmt.Print(n)", "4", []string{"4"}},
		{"import in \"os\"\nvar first, _ = bufio.NewReader(in.Stdin).ReadString('\\n')\n%%\nfmt.Print(first)", "early\n", []string{"early"}},
	} {
		if printed, asked, failure := converse(t, k, c.code, c.answers...); printed != c.want || asked != len(c.answers) || failure != nil {
			t.Errorf("%q asked %d times, printed %q and ended with %v; want %d and %q", c.code, asked, printed, failure, len(c.answers), c.want)
		}
	}
}

const askName = "%%\nfmt.Print(`Name: `)\nvar s string\n_, err := fmt.Scan(&s)\nfmt.Print(err)"

func TestACellThatWaitsForInputCanBeInterrupted(t *testing.T) {
	k := kerneltest.Start(t)
	if printed, asked, failure := converse(t, k, askName); printed != "Name: " || asked != 1 || failure == nil || failure.Name != "Interrupted" {
		t.Errorf("it asked %d times, printed %q and ended with %v", asked, printed, failure)
	}
	if printed, _, _ := converse(t, k, askName, "Ada"); printed != "Name: <nil>" {
		t.Errorf("the next run printed %q", printed)
	}
}

func TestWithNobodyToAskAReadEnds(t *testing.T) {
	// The notice is sent where the prompt would be, and on the channel of the cell's text, so it shows their order.
	var all string
	kerneltest.Start(t).Try(askName, func(m *wire.Message) { all += must(wire.Content[wire.Stream](m)).Text })
	if want := "Name: The cell asked for input, but nobody is there to give any.\nEOF"; all != want {
		t.Errorf("it printed %q, want %q", all, want)
	}
}

func TestWatchingForInputHidesNoDeadlock(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run("var lines = bufio.NewScanner(os.Stdin)")
	k.Fails("%%\nvar all sync.WaitGroup\nall.Go(func() { <-make(chan int) })\nall.Wait()", "deadlock")
}
