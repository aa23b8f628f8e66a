package studies

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/neurolab-go/neurolab/internal/spreadsheet"
)

// A roster is a table with a row for each file or subject.
type roster struct {
	path    string
	entries []entry
	// byFile says that its rows name files. places has the rows that each name could mean.
	byFile bool
	places map[string][]int
	// strangers are those whom it has been found to lack.
	strangers map[string]bool
}

type entry struct {
	Input
	line int
	used bool
}

func readRoster(path, groupColumn string, log Log) (*roster, error) {
	s, err := readSheet(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	file, subject := s.column("file", "filename", "path", "recording"), s.column("subject", "participant_id", "subject_id", "participant", "id")
	group, condition, stages := s.column(cmp.Or(groupColumn, "group")), s.column("condition", "session"), s.column("stages")
	switch {
	case file < 0 && subject < 0:
		return nil, fmt.Errorf("%s: %w", path, s.lacks("file or subject"))
	case group < 0 && groupColumn != "":
		return nil, fmt.Errorf("%s: %w", path, s.lacks(groupColumn))
	case group < 0:
		log.warn("%s has no column named group; --group-column chooses among %s", path, listed(s.rows[0].Fields))
	}
	for _, note := range s.Notes() {
		log.note("%s: %s", path, note)
	}
	r := &roster{path: path, byFile: file >= 0, places: map[string][]int{}, strangers: map[string]bool{}}
	for i, row := range s.rows[1:] {
		text := func(column int) string { return spreadsheet.Unescape(field(row, column)) }
		e := entry{Input: Input{Path: text(file), Subject: text(subject), Group: text(group), Condition: text(condition), Stages: text(stages)}, line: row.Line}
		if e.Stages != "" && !filepath.IsAbs(e.Stages) {
			e.Stages = filepath.Join(filepath.Dir(path), strings.ReplaceAll(e.Stages, `\`, "/"))
		}
		key := subjectKey(e.Subject)
		if r.byFile {
			key = fileKey(e.Path)
		}
		r.entries, r.places[key] = append(r.entries, e), append(r.places[key], i)
	}
	spelt := map[string]string{}
	for _, e := range r.entries {
		key := strings.Trim(strings.ToLower(norm.NFKC.String(e.Group)), ". ")
		if first, seen := spelt[key]; seen && first != e.Group {
			return nil, fmt.Errorf("%s: line %d has the group %q, and an earlier line %q; spell them alike", path, e.line, e.Group, first)
		}
		spelt[key] = e.Group
	}
	return r, nil
}

func fileKey(path string) string {
	return norm.NFC.String(strings.ToLower(strings.TrimPrefix(filepath.Clean(strings.ReplaceAll(path, `\`, "/")), "/")))
}

// subjectKey forgives BIDS's prefix, and the zeros that a spreadsheet drops.
func subjectKey(name string) string {
	name = strings.TrimPrefix(norm.NFC.String(strings.ToLower(name)), "sub-")
	if n, err := strconv.ParseUint(name, 10, 64); err == nil {
		return fmt.Sprint(n)
	}
	return name
}

// keys lists what a row might call an input, the most exact first: for a file, ever shorter ends of its path.
func (r *roster) keys(in Input) (keys []string) {
	if !r.byFile {
		return []string{subjectKey(in.Subject), subjectKey(stem(in.Path)), subjectKey(filepath.Base(in.Path)), subjectKey(in.Group)}
	}
	absolute, _ := filepath.Abs(in.Path)
	if home, err := filepath.Abs(filepath.Dir(r.path)); err == nil {
		relative, _ := filepath.Rel(home, absolute)
		keys = append(keys, fileKey(relative))
	}
	keys = append(keys, fileKey(in.Path))
	for rest, more := fileKey(absolute), true; more; _, rest, more = strings.Cut(rest, "/") {
		keys = append(keys, rest, filepath.Join(filepath.Dir(rest), stem(rest)))
	}
	return keys
}

// fill copies what the input's row says, and reports whether it has one.
func (r *roster) fill(in *Input) (bool, error) {
	for _, key := range r.keys(*in) {
		rows := r.places[key]
		if key == "" || rows == nil {
			continue
		}
		e := r.entries[rows[0]]
		for _, i := range rows {
			if r.entries[i].used = true; r.entries[i].Input != e.Input {
				return false, fmt.Errorf("%s: lines %d and %d both describe %s, and differ; give each file a line, in a column named file", r.path, e.line, r.entries[i].line, in.Path)
			}
		}
		if r.byFile || !strings.HasPrefix(in.Subject, "sub-") {
			in.Subject = cmp.Or(e.Subject, in.Subject)
		}
		in.Group, in.Condition, in.Stages = e.Group, cmp.Or(e.Condition, in.Condition), e.Stages
		return true, nil
	}
	in.Group = ""
	return false, nil
}

func (r *roster) apply(inputs []Input, log Log) error {
	var unlisted, unused []string
	groups, called := map[string]map[string]bool{}, map[string]string{}
	for i := range inputs {
		in, was := &inputs[i], inputs[i].Subject
		found, err := r.fill(in)
		if err != nil {
			return err
		}
		if other := called[in.Subject]; !r.byFile && other != "" && other != was && subjectKey(other) == subjectKey(was) {
			log.warn("%s and %s were both taken for the subject %s of %s; a column named file keeps them apart", other, was, in.Subject, r.path)
		}
		called[in.Subject] = was
		if !found {
			unlisted = append(unlisted, in.Path)
		}
		if groups[in.Subject] == nil {
			groups[in.Subject] = map[string]bool{}
		}
		groups[in.Subject][in.Group] = true
	}
	for _, e := range r.entries {
		if !e.used {
			unused = append(unused, cmp.Or(e.Path, e.Subject))
		}
	}
	if len(unlisted) == len(inputs) {
		return fmt.Errorf("%s lists none of the recordings, such as %s; it has %s. A subject must be the whole name of a file or its folder; otherwise name the files in a column called file", r.path, inputs[0].Path, cmp.Or(listed(unused), "no rows"))
	}
	if unlisted != nil {
		log.warn("%s does not list these, which so have no group: %s", r.path, listed(unlisted))
	}
	if unused != nil {
		log.warn("%s lists these, which are not among the recordings: %s", r.path, listed(unused))
	}
	if maps.DeleteFunc(groups, func(_ string, in map[string]bool) bool { return len(in) < 2 }); len(groups) > 0 {
		log.note("these subjects are in several groups, and will be tested as pairs: %s", listed(slices.Sorted(maps.Keys(groups))))
	}
	return nil
}
