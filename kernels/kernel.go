// Package kernels is a Jupyter kernel for GoNB's cells.
//
// This package answers the protocol's requests. Under it, wire has the
// messages, cells the rules for a cell's text, build the compiling, and assist
// completion and help; session runs cells with no sockets. Package display is
// the cell's end of the pipe, and client the other end of the sockets.
package kernels

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"syscall"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/internal/engine"
	"github.com/neurolab-go/neurolab/kernels/session"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// Options say what a kernel's cells can use.
type Options = session.Options

// A request is a message, and how to answer it.
type request struct {
	*wire.Message
	from    *wire.Peer
	socket  *wire.Socket
	arrived time.Time
}

type kernel struct {
	options Options
	key     wire.Key
	id      string
	engine  *engine.Engine
	// unready is why there is no engine. Each cell is told, since nobody reads a kernel's log.
	unready error

	shell, control, stdin, iopub *wire.Socket
	queue                        chan request
	answers                      chan string
	shutdown                     context.CancelCauseFunc
	started                      chan struct{}

	count int
	// Cells that arrived before this are abandoned, because one before them failed.
	abortBefore time.Time
	history     []pastCell
	revived     revivals

	mu        sync.Mutex
	interrupt context.CancelCauseFunc
	// yields is set while what runs is not the reader's own cell, and halted from an interrupt until the engine has heard of it.
	yields, halted bool
}

// Serve runs a kernel on the ports that a connection file names, until it is
// told to shut down, ctx ends, or the process that started it dies.
// A value on interrupts stops the running cell, as an interrupt_request does.
func Serve(ctx context.Context, connectionFile string, options Options, interrupts <-chan os.Signal) error {
	c, err := wire.ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	ctx, shutdown := context.WithCancelCause(ctx)
	defer shutdown(nil)
	options.Env = jupyterEnv(connectionFile)
	k := &kernel{
		options: options, key: c.Key, id: rand.Text(), shutdown: shutdown,
		queue: make(chan request, 4096), answers: make(chan string, 1), started: make(chan struct{}),
	}
	if k.engine, k.unready = engine.Open(ctx, engine.Options(options), os.Getenv(ipynb.EnvPath)); k.unready == nil {
		defer func() {
			if err := k.engine.Close(); err != nil {
				log.Print(err)
			}
		}()
	}
	closeAll, err := k.listen(ctx, c)
	defer closeAll()
	if err != nil {
		return fmt.Errorf("the kernel cannot listen: %w", err)
	}
	go k.watch(ctx, interrupts)
	publish(k, nil, "status", wire.Status{State: "starting"})
	k.work(ctx)
	return nil
}

// work answers the requests on the shell channel. Between them, it runs cells again and follows the saved file.
func (k *kernel) work(ctx context.Context) {
	tick := time.NewTicker(500 * time.Millisecond)
	defer tick.Stop()
	for ctx.Err() == nil {
		if len(k.queue) == 0 && k.rerun(ctx) {
			continue
		}
		select {
		case r := <-k.queue:
			k.handle(ctx, r)
		case <-tick.C:
			k.unasked(func() { k.engine.Refresh() })
		case <-ctx.Done():
		}
	}
}

func (k *kernel) listen(ctx context.Context, c wire.Connection) (closeAll func(), err error) {
	defer close(k.started)
	var sockets []*wire.Socket
	open := func(port int, kind zmq4.SocketType, handle func(*wire.Peer, [][]byte)) *wire.Socket {
		s, listenErr := wire.Listen(c, port, kind, handle)
		if err = errors.Join(err, listenErr); s != nil {
			sockets = append(sockets, s)
		}
		return s
	}
	signed := func(socket **wire.Socket, handle func(request)) func(*wire.Peer, [][]byte) {
		return func(from *wire.Peer, frames [][]byte) {
			<-k.started
			if m, err := k.key.Decode(frames); err != nil {
				log.Printf("ignoring a message: %v", err)
			} else if ctx.Err() == nil {
				handle(request{m, from, *socket, time.Now()})
			}
		}
	}
	k.iopub = open(c.IOPub, zmq4.Pub, func(*wire.Peer, [][]byte) {})
	open(c.Heartbeat, zmq4.Rep, func(from *wire.Peer, frames [][]byte) { _ = from.Send(frames) })
	k.stdin = open(c.Stdin, zmq4.Router, signed(&k.stdin, k.takeAnswer))
	k.control = open(c.Control, zmq4.Router, signed(&k.control, k.handleControl))
	k.shell = open(c.Shell, zmq4.Router, signed(&k.shell, k.enqueue))
	return func() {
		for _, s := range sockets {
			s.Close()
		}
	}, err
}

// watch passes on interrupts, and shuts down once the server that started the kernel is gone.
func (k *kernel) watch(ctx context.Context, interrupts <-chan os.Signal) {
	server, _ := strconv.Atoi(os.Getenv("JPY_PARENT_PID")) // without one, the kernel is independent
	child := os.Getppid() == server
	tick := time.NewTicker(250 * time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-interrupts:
			k.interruptCell()
		case <-tick.C:
			if server > 0 && (child && os.Getppid() != server || errors.Is(syscall.Kill(server, 0), syscall.ESRCH)) {
				k.shutdown(errors.New("the kernel's server has died"))
			}
		}
	}
}

func jupyterEnv(connectionFile string) map[string]string {
	env := map[string]string{}
	if m := regexp.MustCompile(`^kernel-([0-9a-f-]{36})\.json$`).FindStringSubmatch(filepath.Base(connectionFile)); m != nil {
		env["GONB_JUPYTER_KERNEL_ID"] = m[1]
	}
	if root, err := os.Readlink("/proc/" + os.Getenv("JPY_PARENT_PID") + "/cwd"); err == nil && os.Getenv("GONB_JUPYTER_ROOT") == "" {
		env["GONB_JUPYTER_ROOT"] = root
	}
	return env
}

func publish[T any](k *kernel, parent *wire.Message, kind string, content T) {
	m, err := wire.New(k.id, kind, parent, content)
	if err != nil {
		log.Print(err)
		return
	}
	k.iopub.Broadcast(m, k.key)
}

// send reaches the client that made a request, on one of its channels.
func send[T any](k *kernel, r request, socket *wire.Socket, kind string, content T) error {
	m, err := wire.New(k.id, kind, r.Message, content)
	if err != nil {
		return err
	}
	peer := socket.Find(r.from)
	if peer == nil {
		return errors.New("the client is not connected")
	}
	return peer.Send(k.key.Encode(m))
}
