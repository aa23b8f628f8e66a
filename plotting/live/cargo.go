//go:build !js

package live

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	_ "unsafe" // for linkname

	"github.com/neurolab-go/neurolab/internal/value"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// kept is set by the code that our kernel builds into a cell that uses kept values.
//
//go:linkname kept neurolab.kept1
var kept any

// A keeper offers the kept values that the program uses. Its pack is called only if they will travel.
type keeper interface {
	Carried() (names, types []string, size int64, pack func() ([]byte, error))
}

// A cargo is the data that travel with an experiment.
type cargo struct {
	// reads and values are packed for the page, or empty.
	reads, values string
	// contents says in words what they hold, and size how many bytes that is before packing.
	contents []string
	size     int64
}

// gather packs what the program has read so far, and its kept values. The error can follow "because".
func gather() (c cargo, err error) {
	reads.settle()
	var names, types []string
	var pack func() ([]byte, error)
	if k, ok := kept.(keeper); ok {
		var size int64
		if names, types, size, pack = k.Carried(); len(names) > 0 {
			c.size, c.contents = size, []string{keptInWords(names, types)}
		}
	}
	if err := c.addReads(); err != nil {
		return c, err
	}
	if len(names) > 0 {
		data, err := pack()
		if err != nil {
			return c, fmt.Errorf("its kept values cannot travel to the browser: %w", err)
		}
		c.values, err = web.Pack(data)
		return c, err
	}
	return c, nil
}

// recordingsPath is the type in which a recording has the path of its file.
const recordingsPath = "github.com/neurolab-go/neurolab/datasets.onDisk"

// keptInWords tells of a recording, since a kept one travels whole, and its name does not show what that gives away.
func keptInWords(names, types []string) string {
	words := "the kept " + plural("value", len(names)) + " " + strings.Join(names, ", ")
	if slices.Contains(types, recordingsPath) {
		words += " (with a recording's path, and all its annotations and notes)"
	}
	return words
}

// addReads fails if the whole cargo is then too large.
func (c *cargo) addReads() (err error) {
	reads.Lock()
	defer reads.Unlock()
	c.size, c.contents = c.size+reads.size, append(c.contents, byFile(reads.items)...)
	switch {
	case reads.err != nil:
		return reads.err
	case c.size > MaxData:
		return fmt.Errorf("it would have to carry %s of data to the browser, and the limit is %s: %s. "+
			"Use fewer channels or a shorter window, from Recording.Read or kept from a Slice in a cell above; slicing a longer one in this cell does not help",
			inUnits(c.size), inUnits(MaxData), strings.Join(c.contents, "; "))
	case len(reads.outcomes) == 0:
		return nil
	}
	var data bytes.Buffer
	if err := value.Write(&data, &reads.outcomes, nil); err != nil {
		return err
	}
	c.reads, err = web.Pack(data.Bytes())
	return err
}

func (c *cargo) notice() string {
	return fmt.Sprintf("Anyone who is sent this notebook or page gets %s: %s.", inUnits(c.size), strings.Join(c.contents, "; "))
}

// byFile names each file once, with what was read from it. Reads that are alike are counted.
func byFile(items []item) (contents []string) {
	var files []string
	whats, times := map[string][]string{}, map[item]int{}
	for _, it := range items {
		if whats[it.file] == nil {
			files = append(files, it.file)
		}
		if times[it]++; times[it] == 1 {
			whats[it.file] = append(whats[it.file], it.what)
		}
	}
	for _, file := range files {
		parts := slices.Clone(whats[file])
		for i, what := range parts {
			if n := times[item{file, what}]; n > 1 {
				parts[i] = fmt.Sprintf("%d times %s", n, what)
			}
		}
		contents = append(contents, "from "+file+", "+strings.Join(parts, " and "))
	}
	return contents
}

func plural(noun string, n int) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// inUnits rounds up, so that a size just over the limit does not read as the limit.
func inUnits(size int64) string {
	switch {
	case size < 1000:
		return fmt.Sprint(size, " bytes")
	case size <= 999_000:
		return fmt.Sprint((size+999)/1000, " kB")
	}
	return fmt.Sprint(float64((size+99_999)/100_000)/10, " MB")
}
