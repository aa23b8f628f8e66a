package jupyter

import (
	"bytes"
	"context"
	"crypto/rand"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/internal/process"
	"github.com/neurolab-go/neurolab/kernels/client"
)

// A Server is JupyterLab on loopback, behind a token.
type Server struct {
	// Root is the folder that it serves, and File the notebook in it to show first.
	Root, File string
	Kernel     Spec
	// Port is 0 for any that is free.
	Port    int
	Browser bool
	// Warnings takes those of saves and exports. It is a file, since the kernels inherit it and may outlive a server that is killed.
	Warnings *os.File
}

//go:embed lab.py
var labScript []byte

// ChoosePort checks that a port is free, or finds one if it is 0.
func ChoosePort(port int) (int, error) {
	const usual = 8888
	try := func(port int) error {
		l, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port))
		if err != nil {
			return err
		}
		return l.Close()
	}
	switch {
	case port < 0 || port > 65535:
		return 0, fmt.Errorf("the port is %d; it must be from 1 to 65535", port)
	case port == 0 && try(usual) == nil:
		return usual, nil
	case port == 0:
		err := client.FreePorts(&port)
		return port, err
	}
	if err := try(port); err != nil {
		return 0, fmt.Errorf("port %d cannot be used (%w): choose another, or leave out --port", port, errors.Unwrap(err))
	}
	return port, nil
}

// Serve runs the server until ctx ends, and tells ready its URL once it answers.
func (s Server) Serve(ctx context.Context, e Environment, ready func(url string)) (err error) {
	if s.Port, err = ChoosePort(s.Port); err != nil {
		return err
	}
	// The kernelspec is this server's alone, and comes before any of the user's.
	data, err := os.MkdirTemp("", "neurolab-lab-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(data)) }()
	log, err := os.Create(filepath.Join(data, "log"))
	self, noSelf := os.Executable()
	script := filepath.Join(data, "lab.py")
	if err = errors.Join(err, noSelf, s.Kernel.write(data, "gonb"), os.WriteFile(script, labScript, 0o600)); err != nil {
		return err
	}
	token := rand.Text()
	settings, _ := json.Marshal(map[string]string{"token": token, "command": self}) // strings always encode
	page := &url.URL{Scheme: "http", Host: "127.0.0.1:" + strconv.Itoa(s.Port), Path: "/lab/tree/" + filepath.ToSlash(s.File), RawQuery: "token=" + token}
	cmd := exec.Command(e.Python(), s.arguments(script, page.EscapedPath())...)
	cmd.Dir, cmd.SysProcAttr = s.Root, process.Group(syscall.SIGTERM)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(settings), s.Warnings, log
	cmd.Env = append(pythonEnv(), "JUPYTER_PATH="+data, "GONB_JUPYTER_ROOT="+s.Root,
		"JUPYTER_CONFIG_DIR="+filepath.Join(filepath.Dir(string(e)), "config"))
	if err := errors.Join(cmd.Start(), log.Close()); err != nil {
		return fmt.Errorf("starting JupyterLab: %w", err)
	}
	running, exited := context.WithCancelCause(ctx)
	done := make(chan error, 1)
	go func() {
		done <- cmd.Wait()
		exited(nil)
	}()
	if answers(running, "http://"+page.Host+"/api/status", token) {
		ready(page.String())
	}
	<-running.Done()
	if ctx.Err() == nil {
		if err := <-done; err != nil {
			said, _ := os.ReadFile(log.Name()) // without it, the message is shorter
			lines := strings.Split(strings.TrimSpace(string(said)), "\n")
			return fmt.Errorf("JupyterLab stopped (%w); if that goes on, delete %s. It said:\n%s", err, e, strings.Join(lines[max(len(lines)-5, 0):], "\n"))
		}
		return nil
	}
	_ = cmd.Process.Signal(syscall.SIGTERM) // it then shuts its kernels down
	kill := time.AfterFunc(10*time.Second, func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) })
	<-done
	kill.Stop()
	return nil
}

func (s Server) arguments(script, page string) []string {
	args := []string{
		script, "--ip=127.0.0.1", "--port=" + strconv.Itoa(s.Port), "--port-retries=0",
		"--LabApp.default_url=" + page, "--LabApp.extension_manager=readonly",
		"--KernelSpecManager.allowed_kernelspecs=gonb", "--MappingKernelManager.default_kernel_name=gonb",
		// The kernel bounds its own output. The server's limits would drop figures.
		"--ZMQChannelsWebsocketConnection.limit_rate=False",
	}
	if !s.Browser {
		args = append(args, "--no-browser")
	}
	if os.Geteuid() == 0 {
		args = append(args, "--allow-root")
	}
	return args
}

// answers waits until the server takes the token, and so is ours.
func answers(ctx context.Context, address, token string) bool {
	direct := http.Client{Transport: &http.Transport{DisableKeepAlives: true}, Timeout: 5 * time.Second}
	for ctx.Err() == nil {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
		if err != nil {
			return false
		}
		request.Header.Set("Authorization", "token "+token)
		if response, err := direct.Do(request); err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK {
			return true
		}
		time.Sleep(100 * time.Millisecond)
	}
	return false
}
