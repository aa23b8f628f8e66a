package report

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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

// A misfit is something that page/fit.js could not fit to the paper.
type misfit struct {
	Cell  int
	Cause string
}

// pdf prints an article, and warns of what does not fit.
func (d *draft) pdf(ctx context.Context, a *article) ([]byte, error) {
	for reprinted := false; ; reprinted = true {
		page, err := d.page(a)
		if err != nil {
			return nil, err
		}
		pdf, dom, err := printPage(ctx, page)
		if err != nil {
			return nil, err
		}
		var misfits []misfit
		if m := fitResult.FindSubmatch(dom); m == nil || json.Unmarshal([]byte(html.UnescapeString(string(m[1]))), &misfits) != nil {
			d.warnings.add(nil, "the browser did not say whether all fits the paper, so something wide may be cut off")
		}
		for _, m := range misfits {
			if m.Cell >= 0 && m.Cell < len(d.Cells) {
				d.at(d.Cells[m.Cell]).warn(m.Cause)
			}
		}
		// Only printing finds these, so to show them takes a second one.
		if reprinted || len(d.notices()) == len(a.Notices) {
			return pdf, nil
		}
	}
}

var fitResult = regexp.MustCompile(`<html [^>]*data-misfits="([^"]*)"`)

// printPage returns a web page as a PDF, and as its scripts left it.
func printPage(ctx context.Context, page []byte) (pdf, dom []byte, err error) {
	printer, err := findPrinter()
	if err != nil {
		return nil, nil, err
	}
	dir, err := browser.TempDir(printer)
	if err != nil {
		return nil, nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the browser's helpers may still be writing there
	in, out := filepath.Join(dir, "report.html"), filepath.Join(dir, "report.pdf")
	if err := os.WriteFile(in, page, 0o600); err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, 5*time.Minute, errors.New("the browser did not print the page in five minutes"))
	defer cancel()
	cmd := exec.CommandContext(ctx, printer, append(browser.Flags(), "--user-data-dir="+filepath.Join(dir, "profile"),
		"--no-pdf-header-footer", "--generate-pdf-document-outline", "--virtual-time-budget=20000", "--dump-dom", "--print-to-pdf="+out, browser.FileURL(in))...)
	cmd.SysProcAttr, cmd.WaitDelay = process.Group(syscall.SIGKILL), time.Second
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	runErr := cmd.Run()
	said := stderr.Bytes()
	if ctx.Err() != nil {
		return nil, nil, context.Cause(ctx)
	}
	if pdf, err = os.ReadFile(out); err != nil || !bytes.HasSuffix(bytes.TrimSpace(pdf), []byte("%%EOF")) {
		return nil, nil, errors.Join(fmt.Errorf("%s printed no PDF. It said: %s", printer, bytes.TrimSpace(said[max(len(said)-400, 0):])), runErr)
	}
	return pdf, stdout.Bytes(), nil
}
