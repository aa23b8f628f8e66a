package process

import "regexp"

// MoreMemory is the advice for a process that has [Starved].
const MoreMemory = "raise the limit (ulimit, or the job's or container's), which for Go must be 2 GB or more"

var starved = regexp.MustCompile(`(?m)^(fatal error|runtime): .*(out of memory|cannot allocate memory|failed to reserve|failed to create new OS thread)|` +
	`^runtime/cgo: pthread_create failed|` +
	`^SIGSEGV.*\n.*addr=0x0\n\n.*\nruntime\.\(\*spanQueue\)`) // the collector does not check that it has got its queue

// Starved reports whether a Go program's standard error shows that it was refused memory.
func Starved(stderr string) bool { return starved.MatchString(stderr) }
