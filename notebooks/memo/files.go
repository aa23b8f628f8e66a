//go:build !js

package memo

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"reflect"
)

// The operations. All but readContent, which is for a listed file, are as package os reports them.
const (
	readContent = "content"
	open        = "open"
	stat        = "stat"
	getenv      = "getenv"
)

// A use is a file or an environment variable that a call looked at, and how it was just before.
type use struct {
	Operation, Name string
	State           digest
}

// check says why a result that rests on the use does not hold now, if it does not.
func (u use) check() error {
	now, err := stateOf(u.Operation, u.Name)
	if err == nil && now != u.State {
		err = fmt.Errorf("%s changed during the call", u.Name)
	}
	return err
}

// stateOf sums up all that an operation could learn. That a file is absent is a state too.
func stateOf(operation, name string) (digest, error) {
	h := sha256.New()
	var err error
	switch operation {
	case getenv:
		value, set := os.LookupEnv(name)
		if fmt.Fprintln(h, value, set); name == "PWD" { // which is how os.Getwd is heard
			dir, _ := os.Getwd()
			fmt.Fprintln(h, dir)
		}
	case stat:
		describe(h, name)
	case open:
		describe(h, name)
		fallthrough
	case readContent:
		err = readInto(h, name, operation == open)
	default:
		err = errors.New("it changes the working directory")
	}
	return digest(h.Sum(nil)), err
}

// describe writes what is known of a path without opening it, as a link and as what that leads to.
func describe(w io.Writer, path string) {
	for _, examine := range []func(string) (fs.FileInfo, error){os.Lstat, os.Stat} {
		info, err := examine(path)
		if fmt.Fprintln(w, err); err == nil && info.IsDir() {
			fmt.Fprintln(w, info.Mode()) // its time moves whenever a notebook in it is saved
		} else if err == nil {
			fmt.Fprintln(w, info.Mode(), info.Size(), info.ModTime().UnixNano())
		}
	}
}

// readInto reads a small file whole. A large one is known by its beginning, and
// by the times of its last change, so that a window of a long recording does not cost reading it all.
func readInto(w io.Writer, path string, folders bool) error {
	const whole, beginning = 32 << 20, 1 << 20
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil //nolint:nilerr // it is the function's to report
	case info.IsDir() && folders:
		entries, err := os.ReadDir(path)
		for _, e := range entries {
			fmt.Fprintln(w, e.Name(), e.Type()) // to ask for more is a use of its own
		}
		fmt.Fprintln(w, err)
		return nil
	case !info.Mode().IsRegular():
		return fmt.Errorf("it uses %s, which is not a plain file", path)
	}
	limit := int64(whole)
	if fmt.Fprintln(w, info.Size()); info.Size() > whole {
		// A copy can be given its original's time, but not the time at which its inode changed.
		system := reflect.Indirect(reflect.ValueOf(info.Sys()))
		fmt.Fprintln(w, info.ModTime().UnixNano(), system.FieldByName("Ctim"), system.FieldByName("Ctimespec"))
		limit = beginning
	}
	f, err := os.Open(path)
	if err == nil {
		_, err = io.Copy(w, io.LimitReader(f, limit))
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		return fmt.Errorf("it uses a file that cannot be read (%w)", err)
	}
	return nil
}
