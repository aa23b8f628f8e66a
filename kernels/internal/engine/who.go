package engine

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// who lists the kept values.
func (r *run) who(c invocation) error {
	limit, err := r.limit()
	if len(c.args) > 0 {
		return fmt.Errorf("it takes nothing; not %q", c.args)
	} else if err != nil {
		return err
	}
	r.tidyStore()
	all := r.book.Values()
	if all == nil {
		r.say("No value is kept. A cell such as x := 3 makes one.")
		return nil
	}
	var b strings.Builder
	table := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "name\ttype\tsize\tfrom\t")
	for _, v := range all {
		size, note := sizeText(r.values.store.Value(v.ID).Size), ""
		if v.Lost != "" {
			size = "–"
		}
		if why, _, _ := strings.Cut(v.Unusable, ". "); v.Hidden {
			note = "hidden: the name has been given to something else"
		} else if why != "" {
			note = "cannot be used: " + why
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", v.Name, r.values.details[v.ID].Short, size, v.Maker.Name(), note)
	}
	_ = table.Flush() // it writes to memory
	for line := range strings.Lines(b.String()) {
		r.say("%s", strings.TrimRight(line, " \n"))
	}
	r.say("%s in all, of at most %s. What two values share is counted once.", sizeText(r.values.store.Size()), sizeText(limit))
	return nil
}

func sizeText(bytes int) string {
	switch {
	case bytes < 1e3:
		return fmt.Sprintf("%d B", bytes)
	case bytes < 1e6:
		return fmt.Sprintf("%.1f kB", float64(bytes)/1e3)
	}
	return strings.Replace(fmt.Sprintf("%.1f MB", float64(bytes)/1e6), ".0 ", " ", 1)
}
