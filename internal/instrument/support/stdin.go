package support

import (
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// EnvStdin names the variable that holds the number of an inherited socket. The
// program writes one of the bytes below to it, and waits for any byte in answer.
const EnvStdin = "NEUROLAB_STDIN"

const (
	// Reading says that a read of standard input is under way.
	Reading byte = iota
	// Deadlocked says that the program seems so, and is watched no longer.
	Deadlocked
)

const (
	// glance is the time between two looks at standard input.
	glance = 20 * time.Millisecond
	// To look for a deadlock stops the world, so it is done once in so many glances.
	glances = 25
)

// WatchStdin tells the kernel from now on when the program waits for input.
//
// The runtime sees no deadlock while the watcher lives, so that leaves when all
// else waits. If the program has timers, to wait is no sign of one, and it stays.
func WatchStdin(timers bool) bool {
	fd, err := strconv.Atoi(os.Getenv(EnvStdin))
	if err != nil {
		return false // nobody is asking
	}
	_ = os.Unsetenv(EnvStdin) // a child of the program must not speak too
	stdin, err := os.Stdin.SyscallConn()
	if err == nil {
		go watchStdin(stdin.Read, os.NewFile(uintptr(fd), "kernel"), timers)
	}
	return err == nil
}

func watchStdin(lock func(func(uintptr) bool) error, kernel *os.File, timers bool) {
	tell := func(news byte) bool {
		b := []byte{news}
		_, err := kernel.Write(b)
		if err == nil {
			_, err = kernel.Read(b)
		}
		return err == nil
	}
	free, suspected := make(chan error, 1), false
	for n := 1; ; n++ {
		go probeStdin(lock, free)
		for time.Sleep(glance); len(free) == 0; time.Sleep(glance) {
			// On a busy machine the probe may be merely late.
			if reading, _ := survey(); reading && !tell(Reading) {
				return
			}
		}
		if <-free != nil {
			return // the program has closed it
		}
		if n%glances == 0 && !timers {
			_, stuck := survey()
			if stuck && suspected {
				tell(Deadlocked)
				return
			}
			suspected = stuck
		}
	}
}

// probeStdin takes the lock that each read of the file holds, and reads nothing.
//
//go:noinline
func probeStdin(lock func(func(uintptr) bool) error, free chan<- error) {
	free <- lock(func(uintptr) bool { return true })
}

// survey reports whether the probe waits for its lock, and whether all other goroutines wait for each other.
func survey() (reading, stuck bool) {
	var stacks string
	for size := 16 << 10; stacks == ""; size *= 4 {
		b := make([]byte, size)
		if n := runtime.Stack(b, true); n < size {
			stacks = string(b[:n])
		}
	}
	stuck = true
	for _, stack := range strings.Split(stacks, "\n\n")[1:] { // the first is the caller's
		_, state, _ := strings.Cut(stack, "[")
		waits := false
		for _, word := range []string{"chan ", "select", "sync.", "semacquire", "coroutine"} {
			waits = waits || strings.HasPrefix(state, word)
		}
		reading, stuck = reading || waits && strings.Contains(stack, ".probeStdin("), stuck && waits
	}
	return reading, stuck
}
