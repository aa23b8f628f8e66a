package studies

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// label gives each input its subject, group and condition: from a table, else from BIDS names, else from its folders.
func (s Sources) label(inputs []Input, table *roster, log Log) error {
	if !slices.Contains([]string{"", "yes", "no"}, s.Paired) {
		return fmt.Errorf("--paired is %q; it must be yes or no", s.Paired)
	}
	var plain []*Input
	rosters := map[string]*roster{}
	for i := range inputs {
		in := &inputs[i]
		if s.Folders != "" || !bidsName.MatchString(stem(in.Path)) {
			plain = append(plain, in)
		} else if err := s.fromBIDS(in, table == nil, rosters, log); err != nil {
			return err
		}
	}
	if err := s.fromFolders(plain, table != nil, log); err != nil {
		return err
	}
	if table != nil {
		return table.apply(inputs, log)
	}
	if s.GroupColumn != "" && !slices.ContainsFunc(slices.Collect(maps.Values(rosters)), func(r *roster) bool { return r != nil }) {
		return fmt.Errorf("--group-column needs --groups, or a BIDS tree that has a participants.tsv")
	}
	return nil
}

// below returns each input's folders, under the deepest one that holds them all.
func below(inputs []*Input) (folders [][]string) {
	shared := 0
	for i, in := range inputs {
		absolute, _ := filepath.Abs(in.Path)
		parts := strings.Split(filepath.Dir(absolute), string(filepath.Separator))
		if folders = append(folders, parts); i == 0 {
			shared = len(parts)
		}
		for shared > len(parts) || !slices.Equal(parts[:shared], folders[0][:shared]) {
			shared--
		}
	}
	for i := range folders {
		folders[i] = folders[i][shared:]
	}
	return folders
}

func (s Sources) fromFolders(inputs []*Input, hasTable bool, log Log) error {
	roles, folders := strings.Split(cmp.Or(s.Folders, "group/subject"), "/"), below(inputs)
	for _, role := range roles {
		if !slices.Contains([]string{"group", "subject", "condition", "none"}, role) {
			return fmt.Errorf("--folders is %q; it names each level of folders as group, subject, condition or none, as in group/subject", s.Folders)
		}
	}
	members := map[string]map[string]bool{}
	for i, in := range inputs {
		in.Subject = stem(in.Path)
		for level, name := range folders[i][:min(len(folders[i]), len(roles))] {
			if field := map[string]*string{"group": &in.Group, "subject": &in.Subject, "condition": &in.Condition}[roles[level]]; field != nil {
				*field = name
			}
		}
		if members[in.Group] == nil {
			members[in.Group] = map[string]bool{}
		}
		members[in.Group][in.Subject] = true
	}
	if !hasTable {
		warnOfRepeats(inputs, log)
	}
	groups := slices.Sorted(maps.Keys(members))
	if hasTable || len(groups) < 2 {
		return nil
	}
	log.note("the groups are the folders %s, and %s is of the subject %s; --folders or --groups says otherwise", listed(slices.DeleteFunc(slices.Clone(groups), func(g string) bool { return g == "" })), inputs[0].Path, inputs[0].Subject)
	same, all, total := true, map[string]bool{}, 0
	for _, names := range members {
		maps.Copy(all, names)
		same, total = same && maps.Equal(names, members[groups[0]]), total+len(names)
	}
	switch {
	case total == len(all) && s.Paired == "yes":
		return fmt.Errorf("--paired is set, but no subject's name is in two folders; list the pairs in a table, for --groups")
	case total == len(all), s.Paired == "yes":
	case same && s.Paired == "":
		log.warn("every group has the same names, which were taken for the same subjects, as in a paired design; --paired=no keeps them apart")
	default:
		if s.Paired == "" {
			log.warn("some names are in several groups, and were taken for different subjects; --paired joins them")
		}
		for _, in := range inputs {
			in.Subject = in.Group + "/" + in.Subject
		}
	}
	return nil
}

// repetition is the part of a name that counts one subject's recordings, as in PD01_run2.
var repetition = regexp.MustCompile(`(?i)[-_ .](run|rec|recording|rep|repeat|ses|session|night|day|visit|trial|block|part|seg|segment|epoch)[-_ ]?\d+`)

// warnOfRepeats speaks up where files that count as different subjects look like one subject's.
func warnOfRepeats(inputs []*Input, log Log) {
	seen := map[[2]string]*Input{}
	for _, in := range inputs {
		key := [2]string{in.Group, repetition.ReplaceAllString(in.Subject, "")}
		if other := seen[key]; other != nil && other.Subject != in.Subject {
			log.warn("%s and %s count as two subjects. If they are one person's, every p is too small: give each subject a folder, or name them with --groups", other.Path, in.Path)
			return
		}
		seen[key] = in
	}
}
