package main

import "runtime/debug"

// release is the version of a build that Go has not stamped with one.
const release = "v0.1.0-dev"

// version returns the command's version, and its commit if the build knows it.
func version() (version, commit string) {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return release, ""
	}
	for _, s := range info.Settings {
		if s.Key == "vcs.revision" {
			commit = s.Value
		}
	}
	if v := info.Main.Version; v != "" && v != "(devel)" {
		return v, commit
	}
	return release, commit
}
