package source

import (
	"fmt"
	"path"
	"regexp"
	"strings"
	"sync"
)

// A way is some members of some packages, by which a function learns what is in none of its values.
type way struct {
	packages, members, except string
	// what names what it learns. An unwatched way counts only where the use of files is not heard of.
	what      string
	unwatched bool
}

// harmless are the members of package os that tell nothing of the world, and
// heard those whose files and variables it reports to a watcher.
const (
	harmless = `Stdout|Stderr|Exit|Err\w+|Is\w+|File(Info|Mode)?|DirEntry|Path(Error|Separator)|Mode\w+|O_\w+`
	heard    = `Open|OpenFile|Create|ReadFile|WriteFile|ReadDir|Stat|Lstat|DirFS|Getenv|LookupEnv|ExpandEnv|UserHomeDir|TempDir`
)

var ways = []way{
	{packages: `time`, members: `Now|Since|Until|After(Func)?|Tick|NewTicker|NewTimer`, what: "the clock"},
	{packages: `context`, members: `With(Timeout|Deadline)\w*`, what: "the clock"},
	{packages: `math/rand(/v2)?`, except: `New\w*|Rand|Source\w*|PCG|ChaCha8|Zipf`, what: "a generator with no seed"},
	{packages: `crypto/rand|hash/maphash`, what: "a generator with no seed"},
	{packages: `uuid`, members: `New\w*`, what: "a generator with no seed"},
	{packages: `flag`, what: "the program's arguments"},
	{packages: `fmt`, members: `Scan\w*`, what: "the reader's input"},
	{packages: `os`, except: harmless + `|` + heard, what: "the system"},
	{packages: `C|syscall|os/\w+|net|net/(http|rpc|smtp)|database/sql|plugin|golang\.org/x/sys/.*`, what: "the system"},

	{packages: `os`, except: harmless, unwatched: true},
	{packages: `path/filepath`, members: `Glob|Walk\w*|Abs|EvalSymlinks`, unwatched: true},
	{packages: `io/ioutil|archive/zip|(text|html)/template|(go|debug)/.*`, unwatched: true},
	{packages: `[^/]+\.[^/]+/.*`, unwatched: true},
}

// unseen names, as a noun, what a member of a package that cannot be edited may learn unseen, if anything.
func unseen(pkg, member string, watched bool) error {
	if library.MatchString(pkg) || strings.HasPrefix(pkg, "gonum.org/v1/gonum/") {
		return nil
	}
	matches := func(pattern, text string) bool { return compiled(pattern).MatchString(text) }
	for _, w := range ways {
		if w.unwatched && watched || !matches(w.packages, pkg) || w.members != "" && !matches(w.members, member) || matches(w.except, member) {
			continue
		}
		name := path.Base(strings.TrimSuffix(pkg, "/v2")) + "." + member
		if w.unwatched {
			return fmt.Errorf("%s, whose use of files cannot be watched on this kernel (read them outside the function, and list the values)", name)
		}
		return fmt.Errorf("%s, through %s (get the value outside the function)", w.what, name)
	}
	return nil
}

func compiled(pattern string) *regexp.Regexp {
	known, ok := patterns.Load(pattern)
	if !ok {
		known, _ = patterns.LoadOrStore(pattern, regexp.MustCompile("^("+pattern+")$"))
	}
	return known.(*regexp.Regexp)
}

var patterns sync.Map
