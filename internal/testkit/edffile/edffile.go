// Package edffile writes the headers of EDF files, for tests. It uses none of the code that reads them.
package edffile

import (
	"fmt"
	"strings"
)

// Version is how an EDF file starts.
const Version = "0       "

// A Signal maps its digital range, 0 to Top, to −10 to 10 uV. It has Count samples in each record.
type Signal struct {
	Label      string
	Top, Count int
}

// Header returns that of a file with so many records, each of so many seconds.
func Header(version, kind string, records int, seconds string, signals ...Signal) string {
	header := fmt.Sprintf("%s%160s01.02.0304.05.06%-8d%-44s%-8d%-8s%-4d", version, "", 256*(len(signals)+1), kind, records, seconds, len(signals))
	for field, width := range []int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32} {
		for _, s := range signals {
			text := []string{s.Label, "", "uV", "-10", "10", "0", fmt.Sprint(s.Top), "", fmt.Sprint(s.Count), ""}[field]
			header += text + strings.Repeat(" ", width-len(text))
		}
	}
	return header
}
