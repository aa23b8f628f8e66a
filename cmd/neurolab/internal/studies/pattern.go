package studies

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file finds each recording's file of stages.

// stagesName matches a file's name against the pattern. Its first group is what * stands for.
func (s Sources) stagesName() *regexp.Regexp {
	pattern := strings.NewReplacer(`\*`, `(.*)`, `\?`, `.`).Replace(regexp.QuoteMeta(filepath.Base(s.Stages)))
	return regexp.MustCompile("(?is)^" + strings.ToValidUTF8(pattern, ".") + "$")
}

// stagesFolder is where the pattern applies: its own folder if it names one, and otherwise beside the recording.
func (s Sources) stagesFolder(recording string) string {
	if strings.Contains(s.Stages, "/") {
		return filepath.Dir(s.Stages)
	}
	return filepath.Dir(recording)
}

func (s Sources) isStages(path string) bool {
	if !strings.Contains(s.Stages, "*") {
		return s.Stages != "" && resolved(path) == resolved(s.Stages)
	}
	return s.stagesName().MatchString(filepath.Base(path)) && resolved(s.stagesFolder(path)) == resolved(filepath.Dir(path))
}

// findStages gives each recording its second file. A BIDS recording has its events, unless it is given another.
func (s Sources) findStages(inputs []Input) error {
	if s.Stages != "" && !strings.Contains(s.Stages, "*") && len(inputs) > 1 {
		return fmt.Errorf("--stages names one file, and there are %d recordings; give a pattern in quotes, such as '*_stages.csv', or a column of stages in --groups", len(inputs))
	}
	takers := map[string][]*Input{}
	for i := range inputs {
		switch in := &inputs[i]; {
		case in.Stages != "" || in.Failure != "":
		case strings.Contains(s.Stages, "*"):
			if found := s.matches(in.Path); len(found) == 1 {
				in.Stages, takers[found[0]] = found[0], append(takers[found[0]], in)
			} else if found != nil {
				in.Failure = "several files of stages match it equally: " + listed(found)
			} else {
				in.Failure = fmt.Sprintf("no file of stages matches %s, with * for the start of its name; put a ? for each letter after that which differs", s.Stages)
			}
		default:
			in.Stages = cmp.Or(s.Stages, sidecar(in.Path, "events.tsv"))
		}
	}
	for path, all := range takers {
		for i := 0; len(all) > 1 && i < len(all); i++ {
			all[i].Failure = fmt.Sprintf("%s would be the stages of %d recordings; if it is, say so in a column of stages in --groups", path, len(all))
		}
	}
	return nil
}

// matches returns the files whose * is the longest start of the recording's name that ends a word, so that s1 is not
// taken for s10. A ? never stands for another digit, and a file in which it stands for the same letter comes first.
func (s Sources) matches(recording string) (best []string) {
	_, after, _ := strings.Cut(filepath.Base(s.Stages), "*")
	name, pattern, longest, free := filepath.Base(recording), s.stagesName(), 1, len(after)-len(strings.TrimLeft(after, "?"))
	entries, _ := os.ReadDir(s.stagesFolder(recording)) // with none, there is no match
	for _, e := range entries {
		m := pattern.FindStringSubmatchIndex(e.Name())
		if m == nil {
			continue
		}
		start, shared := e.Name()[m[2]:m[3]], m[3]-m[2]
		if shared+free > len(name) || !strings.EqualFold(name[:shared], start) {
			continue
		}
		next, _ := utf8.DecodeRuneInString(name[shared+free:])
		ours, theirs := name[shared:][:free], e.Name()[m[3]:][:free]
		if strings.EqualFold(ours, theirs) {
			shared += free
		} else if strings.ContainsFunc(ours, unicode.IsDigit) && strings.ContainsFunc(theirs, unicode.IsDigit) {
			continue
		}
		if shared >= longest && !unicode.IsLetter(next) && !unicode.IsDigit(next) {
			if shared > longest {
				best, longest = nil, shared
			}
			best = append(best, filepath.Join(s.stagesFolder(recording), e.Name()))
		}
	}
	return best
}
