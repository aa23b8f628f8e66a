//go:build !amd64

package recurrence

func vectorPaths() []path { return nil }
