package studies

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
)

// fromBIDS takes the subject and the condition from the name, and the group from the data set's participants.tsv.
func (s Sources) fromBIDS(in *Input, wantGroup bool, rosters map[string]*roster, log Log) error {
	var conditions []string
	for entity := range strings.SplitSeq(stem(in.Path), "_") {
		switch key, _, _ := strings.Cut(entity, "-"); key {
		case "sub":
			in.Subject = entity
		case "ses", "task":
			conditions = append(conditions, entity)
		}
	}
	in.Condition = strings.Join(conditions, "_")
	dir, _ := filepath.Abs(in.Path)
	for level := 0; wantGroup && level < 4; level++ { // up from sub-01/ses-1/eeg
		dir = filepath.Dir(dir)
		path := filepath.Join(dir, "participants.tsv")
		if _, tried := rosters[path]; !tried {
			rosters[path] = nil
			if _, err := os.Stat(path); err == nil {
				if rosters[path], err = readRoster(path, s.GroupColumn, log); err != nil {
					return err
				}
			}
		}
		if r := rosters[path]; r != nil {
			found, err := r.fill(in)
			if err == nil && !found && !r.strangers[in.Subject] {
				r.strangers[in.Subject] = true
				log.warn("%s does not list %s, who so has no group", path, in.Subject)
			}
			return err
		}
	}
	return nil
}

// sidecar returns the file with this ending that goes with a BIDS recording, or "".
func sidecar(recording, ending string) string {
	name := filepath.Base(recording)
	path := filepath.Join(filepath.Dir(recording), name[:strings.LastIndex(name, "_")+1]+ending)
	if _, err := os.Stat(path); err != nil || !bidsName.MatchString(name) {
		return ""
	}
	return path
}

// markBadChannels takes the channels' status from a BIDS recording's channels.tsv.
func markBadChannels(rec *datasets.Recording) error {
	path := sidecar(rec.Name, "channels.tsv")
	if path == "" {
		return nil
	}
	s, err := readSheet(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	name, status := s.column("name"), s.column("status")
	for _, row := range s.rows[1:] {
		for i, c := range rec.Channels {
			rec.Channels[i].Bad = c.Bad || c.Name == field(row, name) && field(row, status) == "bad"
		}
	}
	return nil
}
