package studies

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Merge joins the shards in some folders of parts. It fails, naming them, if any are missing or unfinished, or if
// the study's files have changed since. Where shards of several studies lie there, it takes the study that was begun last.
// It must be the one that is wanted, unless that is nil.
func Merge(log Log, wanted *Run, folders ...string) (*Table, error) {
	var all []*manifest
	var latest *manifest
	var when time.Time
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, fmt.Errorf("there are no shards in %s: %w", folder, cmp.Or(errors.Unwrap(err), err))
		}
		for _, e := range entries {
			info, err := os.Stat(filepath.Join(folder, e.Name(), manifestName))
			if err != nil {
				continue
			}
			m, err := readManifest(filepath.Join(folder, e.Name()))
			if err != nil {
				return nil, err
			}
			if all = append(all, m); !info.ModTime().Before(when) {
				latest, when = m, info.ModTime()
			}
		}
	}
	if latest == nil {
		return nil, fmt.Errorf("there are no shards in %s", listed(folders))
	}
	shards, other := make([]*manifest, latest.Shard.Count), map[int]bool{}
	for _, m := range all {
		if i := m.Shard.Index - 1; m.Shard.Count != len(shards) {
			log.note("%s is of a study with another number of shards, and was left out", m.dir)
		} else if m.Request != latest.Request || m.Listing != latest.Listing {
			other[i] = true
		} else if shards[i] == nil || m.Done {
			shards[i] = m
		}
	}
	if err := complete(shards, other); err != nil {
		return nil, err
	}
	if wanted != nil && (digest(wanted.Request) != latest.Request || digest(wanted.Inputs) != latest.Listing) {
		return nil, errors.New("the shards were made with other settings, files or groups than these; run them again, or give --merge no more than -o")
	}
	if latest.Home != resolved(".") {
		log.note("the shards ran in %s, so it was not checked whether files have been added or regrouped since", latest.Home)
	} else if now, err := latest.Sources.Find(func(_, _ string) {}); err == nil && digest(now) != latest.Listing {
		return nil, errors.New("recordings have been added, removed or regrouped since the shards ran; run them all again, which keeps what still holds, and then merge")
	}
	t, err := newTable(shards)
	if err != nil {
		return nil, err
	}
	return t, t.current()
}

func complete(shards []*manifest, other map[int]bool) (err error) {
	var missing, unfinished, foreign []int
	for i, m := range shards {
		switch {
		case m == nil && other[i]:
			foreign = append(foreign, i+1)
		case m == nil:
			missing = append(missing, i+1)
		case !m.Done:
			unfinished = append(unfinished, i+1)
		}
	}
	name := func(state string, numbers []int) string {
		if numbers == nil {
			return ""
		}
		return state + ": " + ranges(numbers) + "; "
	}
	text := name("missing", missing) + name("unfinished", unfinished) + name("made with other settings, files or version", foreign)
	if text == "" {
		return nil
	}
	if last := shards[len(shards)-1]; last == nil || !last.Done {
		text += fmt.Sprintf("shard %d is shard 0 of an array that counts from 0; ", len(shards))
	}
	return fmt.Errorf("of %d shards, these are %srun them again, and then merge", len(shards), text)
}

// ranges writes rising numbers as sbatch's --array takes them.
func ranges(numbers []int) (text string) {
	for i, n := range numbers {
		switch {
		case i == 0:
			text += fmt.Sprint(n)
		case n != numbers[i-1]+1:
			text += fmt.Sprint(",", n)
		case i+1 == len(numbers) || numbers[i+1] != n+1:
			text += fmt.Sprint("-", n)
		}
	}
	return text
}

// current fails where a shard read a file that is no longer the same. One that is not on this machine cannot be checked.
func (t *Table) current() error {
	var changed []string
	var stale []int
	for _, holders := range t.files {
		for _, h := range holders {
			if slices.ContainsFunc(h.Stamps, func(was stamp) bool { now := stampOf(was.Path); return now.Size >= 0 && now != was }) {
				changed, stale = append(changed, h.Path), append(stale, h.shard)
			}
		}
	}
	if changed == nil {
		return nil
	}
	slices.Sort(stale)
	return fmt.Errorf("these have changed since they were measured: %s; run these shards again, and then merge: %s", listed(slices.Compact(changed)), ranges(slices.Compact(stale)))
}
