package studies

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/notebooks/study"
)

// Sources say where the recordings are, and who they belong to.
type Sources struct {
	// Paths are files and folders. Output is the table that is to be written, if there is one.
	Paths  []string
	Output string
	// Stages is a file, or a pattern in which * stands for the start of the recording's name.
	Stages string
	// Groups is a table, and GroupColumn the heading there of the groups.
	Groups, GroupColumn string
	// Folders says what the levels of folders are, and Paired whether a name in two groups is one subject.
	Folders, Paired string
}

var (
	// Formats that are not read are here too, so that each gets a row which says how to convert it.
	recordingName = regexp.MustCompile(`(?i)\.(edf|bdf|rec|vhdr|set|fif|mat|npy|npz|xlsx|csv|tsv|txt|asc|nwb|h5|hdf5|xdf|gdf|cnt)(\.gz)?$`)
	// These go with a recording or a data set, and are none.
	companionName = regexp.MustCompile(`(?i)^(readme|changes|licen[cs]e|citation|participants|sha256sums|md5sums|records)(\.|$)|\.(json|vmrk|eeg|fdt|md)$|` +
		`(^|_)(events|channels|electrodes|scans|sessions|beh)\.tsv$`)
	bidsName    = regexp.MustCompile(`^sub-[[:alnum:]]+(_|$)`)
	bidsSignals = regexp.MustCompile(`_i?eeg\.|_meg\.`)
)

// Find lists the recordings: in the order given, and within a folder by name. A file that is named twice counts once.
func (s Sources) Find(log Log) ([]Input, error) {
	var table *roster
	// These tables may lie among the recordings.
	beside := map[string]bool{}
	if s.Groups != "" {
		var err error
		if table, err = readRoster(s.Groups, s.GroupColumn, log); err != nil {
			return nil, err
		}
		beside[resolved(s.Groups)] = true
		for _, e := range table.entries {
			if e.Stages != "" {
				beside[resolved(e.Stages)] = true
			}
		}
	}
	var inputs []Input
	var passed, twice []string
	seen := map[string]bool{}
	for _, given := range s.Paths {
		found, others := walk(given)
		passed = append(passed, others...)
		for _, in := range found {
			switch key := resolved(in.Path); {
			case in.Path != given && isTable(in.Path), beside[key], s.isStages(in.Path):
			case s.Output != "" && key == resolved(s.Output):
				return nil, errReplaces(in.Path)
			case seen[key]:
				twice = append(twice, in.Path)
			default:
				seen[key], inputs = true, append(inputs, in)
			}
		}
	}
	if passed != nil {
		log.note("passed over by their names, as no recordings of the study: %s; name one to measure it all the same", listed(passed))
	}
	if twice != nil {
		log.note("measured once, though named again: %s", listed(twice))
	}
	if inputs == nil {
		return nil, fmt.Errorf("there is no recording in %s", listed(s.Paths))
	}
	if err := s.label(inputs, table, log); err != nil {
		return nil, err
	}
	if err := s.findStages(inputs); err != nil {
		return nil, err
	}
	for _, in := range inputs {
		for _, path := range []string{s.Groups, in.Stages} {
			if s.Output != "" && path != "" && resolved(path) == resolved(s.Output) {
				return nil, errReplaces(path)
			}
		}
	}
	return inputs, nil
}

func errReplaces(path string) error {
	return fmt.Errorf("%s is one of the study's own files, and the table would replace it; choose another name for -o", path)
}

// resolved is the same for all paths to one file.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	return absolute
}

// walk returns a file as it is, and a folder's recordings. It follows links to folders, but none twice.
func walk(path string) (found []Input, passed []string) {
	visited := map[string]bool{}
	var visit func(dir string)
	visit = func(dir string) {
		if visited[resolved(dir)] {
			return
		}
		visited[resolved(dir)] = true
		entries, err := os.ReadDir(dir)
		if err != nil {
			found = append(found, Input{Path: dir, Failure: "the folder cannot be read: " + cmp.Or(errors.Unwrap(err), err).Error()})
		}
		has := func(matches func(name string) bool) bool {
			return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return matches(e.Name()) })
		}
		bids, signals := has(func(name string) bool { return name == "dataset_description.json" }), has(bidsSignals.MatchString)
		for _, e := range entries {
			name, path := e.Name(), filepath.Join(dir, e.Name())
			switch info, err := os.Stat(path); {
			case strings.HasPrefix(name, "."), strings.HasPrefix(name, "~$"), name == "__MACOSX", strings.HasSuffix(name, partsSuffix), companionName.MatchString(name):
			case bids && !bidsName.MatchString(name), signals && bidsName.MatchString(name) && !bidsSignals.MatchString(name):
				passed = append(passed, path)
			case err == nil && info.IsDir():
				visit(path)
			case recordingName.MatchString(name):
				found = append(found, Input{Path: path})
			default:
				passed = append(passed, path)
			}
		}
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []Input{{Path: path}}, nil
	}
	visit(path)
	return found, passed
}

// isTable reports whether a file is an earlier result.
func isTable(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // it was only read
	top := make([]byte, len(study.Opening)+len(byteOrderMark))
	n, _ := io.ReadFull(f, top)
	return bytes.Contains(top[:n], []byte(study.Opening))
}

// stem is a file's name without its extension, or two of them if the last is .gz.
func stem(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-3]
	}
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}
