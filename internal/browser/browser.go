// Package browser finds a Chromium or Chrome on the machine, and runs it without a window.
package browser

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Env names the variable that chooses a browser.
const Env = "NEUROLAB_BROWSER"

// Find returns the browser's path.
func Find() (string, error) {
	if chosen := os.Getenv(Env); chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", fmt.Errorf("%s names %s, which cannot be run", Env, chosen)
		}
		return path, nil
	}
	for _, name := range []string{
		"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome", "/Applications/Chromium.app/Contents/MacOS/Chromium",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("there is no Chromium or Chrome on PATH: install one (apt install chromium, or brew install --cask google-chrome), or name it in " + Env)
}

// FileURL returns the address of a file, from its absolute path.
func FileURL(path string) string { return (&url.URL{Scheme: "file", Path: path}).String() }

// Flags returns the flags of a headless browser that can reach nothing but loopback.
func Flags() []string {
	flags := []string{
		"--headless", "--no-first-run", "--disable-quic", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--disable-dev-shm-usage", "--enable-unsafe-swiftshader", "--hide-scrollbars",
		"--password-store=basic", "--use-mock-keychain",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // it refuses to start as root otherwise
	}
	return flags
}

// TempDir makes a temporary folder that the browser at a path can use. One that
// is a snap, as on Ubuntu, sees only its own part of the home folder.
func TempDir(path string) (string, error) {
	parent := ""
	if home, err := os.UserHomeDir(); err == nil && strings.Contains(path, "chromium") {
		if common := filepath.Join(home, "snap", "chromium", "common"); exists(common) {
			parent = common
		}
	}
	return os.MkdirTemp(parent, "neurolab-")
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
