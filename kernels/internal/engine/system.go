package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// shell runs a ! line or a script cell. Its failure is reported, and is not the cell's.
func (r *run) shell(ctx context.Context, c cells.Command) error {
	line, script := c.Text, strings.HasPrefix(c.Name, "%%")
	if c.Name == "%%bash" || c.Name == "%%sh" {
		line = c.Name[2:] + " " + line
	}
	if script && line == "" {
		return fmt.Errorf("%s needs a program to run", c.Name)
	}
	bash, err := exec.LookPath("bash")
	if err != nil {
		bash = "/bin/bash"
	}
	cmd := exec.Command(bash, "-c", line)
	if c.Name == "!*" {
		cmd.Dir = r.module.Dir
		if strings.Contains(line, "go get") {
			_ = r.module.Pin() // go get will report a go.mod that is broken
		}
	}
	input := r.input
	r.input = nil
	err = r.runProcess(ctx, cmd, func(running context.Context, p *child) {
		defer p.stdin.Close() //nolint:errcheck // the command may have ended without reading
		if script {
			_, _ = io.WriteString(p.stdin, terminated(c.Body))
			return
		}
		// Nothing tells when a command waits to read, so one that has gone on for a moment is taken to.
		for input != nil {
			select {
			case <-running.Done():
				return
			case <-time.After(250 * time.Millisecond):
			}
			if p.catchUp(); !p.prompt(running, *input) {
				return
			}
		}
	})
	var exit *exec.ExitError
	if errors.As(err, &exit) && ctx.Err() == nil {
		r.warn("%v, from %v", exit, c)
		return nil
	}
	return err
}

func terminated(text string) string {
	if text == "" || strings.HasSuffix(text, "\n") {
		return text
	}
	return text + "\n"
}

// resolve expands $VAR and ~, and starts a relative path at the working directory.
func (e *Engine) resolve(path string) string {
	path = os.Expand(path, func(key string) string { return e.env[key] })
	if path == "~" || strings.HasPrefix(path, "~/") {
		path = e.env["HOME"] + path[1:]
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(e.env["GONB_DIR"], path)
}

func (r *run) setEnv(c invocation) error {
	args := c.args
	if len(args) == 1 {
		args = strings.SplitN(args[0], "=", 2)
	}
	if len(args) != 2 || args[0] == "" || strings.Contains(args[0], "=") || strings.Contains(args[0]+args[1], "\x00") {
		return fmt.Errorf("it takes a name and a value, in quotes if that has blanks; not %q", c.args)
	}
	if err := r.module.SetEnv(c, append(r.environ(), args[0]+"="+args[1])); err != nil {
		return err
	}
	r.env[args[0]] = args[1]
	r.say("Set: %s=%q", args[0], args[1])
	return nil
}

func (r *run) changeDir(c invocation) error {
	if len(c.args) > 1 {
		return fmt.Errorf("it takes one folder, in quotes if that has blanks; not %q", c.args)
	}
	if len(c.args) == 1 {
		dir := r.resolve(c.args[0])
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("there is no folder %s", dir)
		}
		r.env["GONB_DIR"] = dir
	}
	r.say("Working in %s", r.env["GONB_DIR"])
	return nil
}

// create opens the file of the arguments "[-a] path".
func (r *run) create(args []string) (*os.File, error) {
	mode := os.O_TRUNC
	if len(args) > 0 && (args[0] == "-a" || args[0] == "--append") {
		mode, args = os.O_APPEND, args[1:]
	}
	if len(args) != 1 {
		return nil, fmt.Errorf("it takes one path, after -a to append; not %q", args)
	}
	return os.OpenFile(r.resolve(args[0]), os.O_WRONLY|os.O_CREATE|mode, 0o666)
}

func (r *run) capture(c invocation) error {
	f, err := r.create(c.args)
	if err != nil {
		return err
	}
	return r.out.captureTo(f)
}

func (r *run) writeFile(c invocation) error {
	f, err := r.create(c.args)
	if err != nil {
		return err
	}
	_, err = f.WriteString(terminated(c.body))
	if err = errors.Join(err, f.Close()); err == nil {
		r.warn("Wrote %s.", f.Name())
	}
	return err
}
