// Command npmvendor copies files out of a pinned npm package, for go generate.
//
//	npmvendor -o DIR PACKAGE@VERSION PATTERN...
//
// Files that match a pattern go to DIR/PACKAGE, unedited. Scripts and style
// sheets are gzipped. It needs npm, which checks the package's integrity.
package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
)

func main() {
	out := flag.String("o", ".", "the folder to write to")
	flag.Parse()
	if flag.NArg() < 2 {
		fmt.Fprintln(os.Stderr, "usage: npmvendor -o DIR PACKAGE@VERSION PATTERN...")
		os.Exit(2)
	}
	if err := vendor(*out, flag.Arg(0), flag.Args()[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "npmvendor:", err)
		os.Exit(1)
	}
}

func vendor(out, pinned string, patterns []string) error {
	files, err := download(pinned)
	if err != nil {
		return err
	}
	name, _, _ := strings.Cut(pinned, "@")
	dir := filepath.Join(out, name)
	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o777)); err != nil {
		return err
	}
	for _, pattern := range patterns {
		found := false
		for file, data := range files {
			if match, _ := path.Match(pattern, file); match {
				found = true
				if err := save(filepath.Join(dir, path.Base(file)), data); err != nil {
					return err
				}
			}
		}
		if !found {
			return fmt.Errorf("%s has no file %s", pinned, pattern)
		}
	}
	return nil
}

// download returns the package's files by their paths inside it.
func download(pinned string) (map[string][]byte, error) {
	tmp, err := os.MkdirTemp("", "npmvendor")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(tmp) }()
	pack := exec.Command("npm", "pack", "--silent", pinned)
	pack.Dir, pack.Stderr = tmp, os.Stderr
	name, err := pack.Output()
	if err != nil {
		return nil, fmt.Errorf("npm pack %s: %w", pinned, err)
	}
	archive, err := os.ReadFile(filepath.Join(tmp, strings.TrimSpace(string(name))))
	if err != nil {
		return nil, err
	}
	z, err := gzip.NewReader(bytes.NewReader(archive))
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for r := tar.NewReader(z); ; {
		header, err := r.Next()
		if errors.Is(err, io.EOF) {
			return files, nil
		}
		if err != nil {
			return nil, err
		}
		if files[strings.TrimPrefix(header.Name, "package/")], err = io.ReadAll(r); err != nil {
			return nil, err
		}
	}
}

func save(file string, data []byte) error {
	if ext := filepath.Ext(file); ext != ".js" && ext != ".css" {
		return os.WriteFile(file, data, 0o666)
	}
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err != nil {
		return err
	}
	_, err = w.Write(data)
	return errors.Join(err, w.Close(), os.WriteFile(file+".gz", packed.Bytes(), 0o666))
}
