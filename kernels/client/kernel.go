// Package client starts a Jupyter kernel and talks to it, as Jupyter would,
// with no Python.
package client

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// ConnectionFile stands, in a kernel's arguments, for the file that tells it its ports.
const ConnectionFile = "{connection_file}"

// A Kernel is a running kernel, and a client's channels to it.
type Kernel struct {
	*Client
	Connection wire.Connection
	Process    *os.Process
	dir        string
	exited     chan struct{}
	// lastLog is its log, once it has been closed.
	lastLog string
}

// Start runs a kernel's command, and returns once the kernel answers.
func Start(ctx context.Context, cmd *exec.Cmd) (*Kernel, error) {
	for tries := 1; ; tries++ {
		again := &exec.Cmd{Path: cmd.Path, Args: slices.Clone(cmd.Args), Env: cmd.Env, Dir: cmd.Dir, Stdin: cmd.Stdin, ExtraFiles: cmd.ExtraFiles}
		// Another program can take a port between its choice and the kernel's start.
		k, err := start(ctx, cmd)
		if err == nil || tries == 3 || !strings.Contains(err.Error(), "address already in use") {
			return k, err
		}
		cmd = again
	}
}

func start(ctx context.Context, cmd *exec.Cmd) (*Kernel, error) {
	dir, err := os.MkdirTemp("", "neurolab-kernel-")
	if err != nil {
		return nil, err
	}
	k := &Kernel{dir: dir, exited: make(chan struct{})}
	if err := k.launch(cmd); err != nil {
		return nil, errors.Join(fmt.Errorf("starting the kernel: %w", err), os.RemoveAll(dir))
	}
	ctx, cancel := context.WithTimeoutCause(ctx, 2*time.Minute, errors.New("the kernel did not answer"))
	defer cancel()
	for {
		if k.Client, err = Connect(ctx, k.Connection); err == nil {
			return k, nil
		}
		select {
		case <-time.After(10 * time.Millisecond):
			continue
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-k.exited:
			err = fmt.Errorf("the kernel ended as it started: %s", k.Log())
		}
		return nil, errors.Join(err, k.Close())
	}
}

func (k *Kernel) launch(cmd *exec.Cmd) error {
	c := &k.Connection
	*c = wire.Connection{Transport: "tcp", IP: "127.0.0.1", Scheme: "hmac-sha256", Key: wire.Key(rand.Text())}
	if err := FreePorts(&c.Shell, &c.IOPub, &c.Stdin, &c.Control, &c.Heartbeat); err != nil {
		return err
	}
	path := filepath.Join(k.dir, "connection.json")
	data, err := json.Marshal(c)
	if err = errors.Join(err, os.WriteFile(path, data, 0o600)); err != nil {
		return err
	}
	log, err := os.Create(filepath.Join(k.dir, "log"))
	if err != nil {
		return err
	}
	for i, arg := range cmd.Args {
		cmd.Args[i] = strings.ReplaceAll(arg, ConnectionFile, path)
	}
	cmd.Env = append(cmd.Environ(), "JPY_PARENT_PID="+strconv.Itoa(os.Getpid()))
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = log, log, &syscall.SysProcAttr{Setpgid: true}
	if err := errors.Join(cmd.Start(), log.Close()); err != nil {
		return err
	}
	k.Process = cmd.Process
	go func() {
		_ = cmd.Wait() // how it ended shows in what it failed to answer
		close(k.exited)
	}()
	return nil
}

// FreePorts sets each port to a different one that is free on loopback just now.
func FreePorts(ports ...*int) error {
	for _, port := range ports {
		l, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
		if err != nil {
			return err
		}
		defer l.Close() //nolint:errcheck // it never took a connection
		*port = l.Addr().(*net.TCPAddr).Port
	}
	return nil
}

// Exited is closed when the kernel's process has ended.
func (k *Kernel) Exited() <-chan struct{} { return k.exited }

// Log returns what the kernel's own process has printed, which is not its cells' output.
func (k *Kernel) Log() string {
	log, err := os.ReadFile(filepath.Join(k.dir, "log"))
	if err != nil {
		return k.lastLog
	}
	return strings.TrimSpace(string(log))
}

// Close shuts the kernel down, and kills it if it will not go.
func (k *Kernel) Close() error {
	if k.Client == nil || errorOf(Send(k.Client, Control, "shutdown_request", wire.Shutdown{})) != nil {
		_ = k.Process.Signal(syscall.SIGTERM) // it may have ended already
	}
	select {
	case <-k.exited:
	case <-time.After(5 * time.Second):
		_ = syscall.Kill(-k.Process.Pid, syscall.SIGKILL)
		<-k.exited
	}
	if k.Client != nil {
		k.Client.Close()
	}
	k.lastLog = k.Log()
	return os.RemoveAll(k.dir)
}

func errorOf(_ string, err error) error { return err }
