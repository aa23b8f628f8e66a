package kernels_test

import (
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-zeromq/zmq4"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// ask makes a request about code, whose cursor is at its ‸.
func ask[T any](t *testing.T, k *kerneltest.Kernel, kind, code string) T {
	before, after, _ := strings.Cut(code, "‸")
	request := wire.CodeRequest{Code: before + after, Cursor: len([]rune(before))}
	return must(wire.Content[T](must(client.Call(kerneltest.Context(t), k.Client, kind, request, nil))))
}

const declarations = "// A Spike is one event.\ntype Spike struct{ Time float64 }\n// Rate counts spikes in a second.\nfunc Rate(s []Spike) int { return len(s) }"

func TestCompletion(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(declarations)
	for code, want := range map[string]string{
		"%%\nstrings.ToU‸":                         "ToUpper",
		"%%\n_ = `神经`; plotting.Hist‸":             "Histogram",
		"%%\nplotting.Sequence([]int{1}).Capt‸":    "Caption",
		"%%\nx := neuro.New(1)\nfmt.Println(x.Wi‸": "Width",
		"%%\nRa‸":                     "Rate",
		"%%\nvar s Spike\ns.‸":        "Time",
		"%%\nlocalName := 1\nlocalN‸": "localName",
		"%%\nplott‸":                  "plotting",
		"%gof‸":                       "%goflags",
	} {
		r := ask[wire.CompleteReply](t, k, "complete_request", code)
		typed := string([]rune(code)[r.Start:r.End])
		if !slices.Contains(r.Matches, want) || !strings.HasPrefix(want, typed) {
			t.Errorf("%q: replaces %q by %q, want %s", code, typed, r.Matches, want)
		}
	}
}

func TestHoverHelp(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run(declarations)
	for code, want := range map[string]string{
		"%%\nstrings.ToUp‸per(``)":                   "mapped to their upper case",
		"%%\nplotting.Histogram(‸":                   "counts values in even bins",
		"%%\nplotting.Sequence([]int{1}).Cap‸tion()": "what to see in it",
		"%%\nRa‸te(nil)":                             "counts spikes in a second",
		"var s Spi‸ke":                               "is one event",
	} {
		r := ask[wire.InspectReply](t, k, "inspect_request", code)
		if !r.Found || !strings.Contains(string(r.Data["text/plain"]), want) {
			t.Errorf("%q: help is %s, want %q in it", code, r.Data["text/plain"], want)
		}
	}
	if ask[wire.InspectReply](t, k, "inspect_request", "%%\nunkn‸own").Found {
		t.Error("found help on a name that is not declared")
	}
}

// Help is asked for while a cell is half typed, so every prefix of one must get an answer.
func TestHelpWithEveryPrefixOfACell(t *testing.T) {
	k := kerneltest.Start(t)
	const code = "import \"fmt\"\ntype T[E any] struct{ a, b E }\nfunc (t *T[E]) M() {}\nconst (c = iota; d)\n%env A 1\n%%\nfor i := range 3 { fmt.Println(T[int]{a: i}.b, `é`) }"
	for i := range code {
		for _, kind := range []string{"complete_request", "inspect_request", "is_complete_request"} {
			if r := ask[wire.Reply](t, k, kind, code[:i]+"‸"); r.Failure != nil {
				t.Fatalf("%s on %q: %v", kind, code[:i], r.Failure)
			}
		}
	}
}

func TestInputPrompts(t *testing.T) {
	k := kerneltest.Start(t)
	for code, password := range map[string]bool{
		"%%\ndisplay.Prompt(`name?`, false)\nvar s string\nfmt.Scanln(&s)\nfmt.Print(`got `, s)": false,
		"%with_password\n!read s; echo -n got $s":                                                true,
	} {
		printed := ""
		must(client.Call(kerneltest.Context(t), k.Client, "execute_request", wire.ExecuteRequest{Code: code, AllowStdin: true}, func(m *wire.Message) {
			if m.Header.Type == "input_request" && must(wire.Content[wire.InputRequest](m)).Password == password {
				must(client.Send(k.Client, client.Stdin, "input_reply", wire.InputReply{Value: "Ada"}))
			}
			printed += must(wire.Content[wire.Stream](m)).Text
		}))
		if printed != "got Ada" {
			t.Errorf("%q printed %q", code, printed)
		}
	}
}

func TestOutputStreamsAsItComes(t *testing.T) {
	k := kerneltest.Start(t)
	// The cell can end only once its first words have been heard.
	r := k.Try("%%\nfmt.Print(`early`)\nfor _, err := os.Stat(`heard`); err != nil; _, err = os.Stat(`heard`) { time.Sleep(1e7) }", func(m *wire.Message) {
		if m.Header.Type == "stream" {
			write(t, filepath.Join(k.Dir, "heard"), "")
		}
	})
	if r.Stdout != "early" {
		t.Errorf("got %+v", r)
	}
}

func TestForgedAndMalformedMessages(t *testing.T) {
	k := kerneltest.Start(t)
	c := k.Connection
	peer := must(wire.Dial(c, c.Shell, zmq4.Dealer, "stranger"))
	defer peer.Close()
	touch := func(name string) *wire.Message {
		return must(wire.New("s", "execute_request", nil, wire.ExecuteRequest{Code: "!touch " + name}))
	}
	for _, frames := range [][][]byte{
		wire.Key("wrong").Encode(touch("forged")),
		wire.Key("").Encode(touch("forged")),
		{[]byte("junk")},
		c.Key.Encode(touch("forged"))[:4],
		c.Key.Encode(must(wire.New("s", "execute_request", nil, []int{1}))),
		c.Key.Encode(must(wire.New("s", "complete_request", nil, wire.CodeRequest{Code: "a", Cursor: -9}))),
		c.Key.Encode(must(wire.New("s", "novel_request", nil, wire.Empty{}))),
		c.Key.Encode(touch("signed")),
	} {
		if err := peer.Send(frames); err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range []string{"error", "ok", "error", "ok"} {
		if m := must(c.Key.Decode(must(peer.Receive()))); must(wire.Content[wire.Reply](m)).Status != want {
			t.Errorf("%s is %s, want status %s", m.Header.Type, m.Content, want)
		}
	}
	for _, port := range []int{c.Shell, c.Control, c.IOPub, c.Heartbeat} {
		raw := must(net.Dial("tcp", net.JoinHostPort(c.IP, strconv.Itoa(port))))
		_, _ = raw.Write([]byte(strings.Repeat("\xff not ZeroMQ", 50))) // the kernel may hang up first
		t.Cleanup(func() { _ = raw.Close() })
	}
	k.Prints("!ls", "signed")
}

func TestAClientCanReconnect(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run("const kept = 3")
	k.Client.Close()
	k.Client = must(client.Connect(kerneltest.Context(t), k.Connection))
	k.Prints("%%\nfmt.Print(kept)", "3")
}

func TestShutdownCleansUp(t *testing.T) {
	k := kerneltest.Start(t)
	dir := k.Run("!echo -n $GONB_TMP_DIR").Stdout
	stray := must(strconv.Atoi(k.Run("!sleep 600 & echo -n $!").Stdout))
	must(client.Send(k.Client, client.Control, "shutdown_request", wire.Shutdown{Restart: true}))
	<-k.Exited()
	if _, err := os.Stat(dir); err == nil {
		t.Errorf("%s is left", dir)
	}
	eventually(t, "the cell's child ends", func() bool { return !alive(stray) })
}
