// This shows types of package main, which a test's own are not.
package main

import (
	"fmt"
	"time"

	"github.com/neurolab-go/neurolab/internal/keep/preview"
)

type box[T any] struct {
	Name    string
	content T
	took    time.Duration
}

type spike struct{ at float64 }

func main() {
	text, _ := preview.Of(box[spike]{"a", spike{1.5}, time.Second})
	fmt.Print(text)
}
