package studies

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/neurolab-go/neurolab/internal/cache"
)

// The parts of a table lie in a folder beside it. Each shard has a folder there, with a manifest and its journals.
const (
	partsSuffix  = ".parts"
	manifestName = "manifest.json"
	partsVersion = 1
)

// PartsOf returns the folder for the parts of a table.
func PartsOf(table string) string { return table + partsSuffix }

// PartsInCache returns one for a table that has no file.
func PartsInCache(r Request, inputs []Input) (string, error) {
	dir, err := cache.Dir("studies")
	if err != nil {
		return "", err
	}
	here, err := os.Getwd()
	return filepath.Join(dir, digest([]string{here, digest(r), digest(inputs)})), err
}

// A manifest says what a shard is part of, and once it is done, what it has.
type manifest struct {
	Version int `json:"version"`
	// Request and Listing are the digests of the request and of the inputs, which all shards must share.
	Request, Listing string
	// Sources gave those inputs, as seen from the folder Home.
	Sources Sources
	Home    string
	Shard   Shard
	Done    bool
	Inputs  int
	Parts   []part

	dir string
}

// A part is one shard's share of one file.
type part struct {
	Input
	Place int
	// Absent has the channels that the file lacks.
	Absent []string
	Stamps []stamp
	// Journal is a name in the shard's folder, and Records its length.
	Journal string
	Records int
}

func digest[T any](v T) string {
	text, _ := json.Marshal(v) // these are all plain data, and Check has refused NaN
	return fmt.Sprintf("%.12x", sha256.Sum256(text))
}

func (m *manifest) save() error {
	text, err := json.Marshal(m)
	if err != nil {
		return err
	}
	return cache.Write(filepath.Join(m.dir, manifestName), text, 0o600)
}

func readManifest(dir string) (*manifest, error) {
	text, err := os.ReadFile(filepath.Join(dir, manifestName))
	if err != nil {
		return nil, err
	}
	m := &manifest{dir: dir}
	if err := json.Unmarshal(text, m); m.Version > partsVersion {
		return nil, fmt.Errorf("%s has version %d, and this neurolab reads up to %d; upgrade it", dir, m.Version, partsVersion)
	} else if err != nil || m.Shard.Index < 1 || m.Shard.Index > m.Shard.Count || m.Shard.Count > mostShards {
		return nil, fmt.Errorf("the manifest in %s is damaged; run that shard again", dir)
	}
	return m, nil
}

// lock keeps a second run out of a shard's folder, until the file is closed or the process ends. Some clusters' disks have no locks.
func lock(dir string) (*os.File, error) {
	if err := errors.Join(os.MkdirAll(filepath.Dir(dir), 0o700), os.MkdirAll(dir, 0o700)); err != nil {
		return nil, err
	}
	f, err := os.OpenFile(filepath.Join(dir, "lock"), os.O_RDWR|os.O_CREATE, 0o600)
	if err == nil && errors.Is(syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK) {
		return nil, errors.Join(fmt.Errorf("another neurolab is at work in %s", dir), f.Close())
	}
	return f, err
}

// prune removes what earlier runs left for other settings, or for files that have since changed.
func (m *manifest) prune() {
	wanted := map[string]bool{}
	for _, p := range m.Parts {
		wanted[p.Journal] = true
	}
	entries, _ := os.ReadDir(m.dir) // what stays only takes room
	for _, e := range entries {
		if name := e.Name(); strings.HasSuffix(name, ".jsonl") && !wanted[name] || name == scratchName {
			_ = os.Remove(filepath.Join(m.dir, name))
		}
	}
}

// Discard removes the parts of a study that was not divided, and their folder if that leaves it empty.
func Discard(parts string) error {
	err := os.RemoveAll(filepath.Join(parts, Whole.String()))
	_ = os.Remove(parts)
	return err
}
