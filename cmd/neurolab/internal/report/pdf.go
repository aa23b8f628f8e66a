package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/internal/browser"
	"github.com/neurolab-go/neurolab/internal/process"
)

func findPrinter() (string, error) {
	path, err := browser.Find()
	if err != nil {
		return "", fmt.Errorf("a PDF is printed by a browser, and %w; --format html and md need none", err)
	}
	return path, nil
}

// printPage returns a web page as a PDF.
func printPage(ctx context.Context, page []byte) (pdf []byte, err error) {
	printer, err := findPrinter()
	if err != nil {
		return nil, err
	}
	dir, err := browser.TempDir(printer)
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the browser's helpers may still be writing there
	in, out := filepath.Join(dir, "report.html"), filepath.Join(dir, "report.pdf")
	if err := os.WriteFile(in, page, 0o600); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, 5*time.Minute, errors.New("the browser did not print the page in five minutes"))
	defer cancel()
	cmd := exec.CommandContext(ctx, printer, append(browser.Flags(), "--user-data-dir="+filepath.Join(dir, "profile"),
		"--no-pdf-header-footer", "--generate-pdf-document-outline", "--virtual-time-budget=20000", "--print-to-pdf="+out, browser.FileURL(in))...)
	cmd.SysProcAttr, cmd.WaitDelay = process.Group(syscall.SIGKILL), time.Second
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	said, runErr := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if pdf, err = os.ReadFile(out); err != nil || !bytes.HasSuffix(bytes.TrimSpace(pdf), []byte("%%EOF")) {
		return nil, errors.Join(fmt.Errorf("%s printed no PDF. It said: %s", printer, bytes.TrimSpace(said[max(len(said)-400, 0):])), runErr)
	}
	return pdf, nil
}
