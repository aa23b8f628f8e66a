package cache_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/neurolab-go/neurolab/internal/cache"
)

func ExampleTrim() {
	dir, err := os.MkdirTemp("", "cache")
	if err != nil {
		log.Fatal(err)
	}
	for age, name := range []string{"new", "old", "older", "used"} {
		path, made := filepath.Join(dir, name), time.Now().Add(-time.Duration(age)*time.Hour)
		if cache.Write(path, make([]byte, 100), 0o600) != nil || os.Chtimes(path, made, made) != nil {
			log.Fatal("cannot write ", path)
		}
	}
	cache.Touch(filepath.Join(dir, "used"))
	cache.Trim(dir, 250)
	kept, _ := os.ReadDir(dir)
	fmt.Println(kept, os.RemoveAll(dir))
	// Output: [- new - used] <nil>
}
