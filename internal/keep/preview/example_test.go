package preview_test

import (
	"fmt"

	"github.com/neurolab-go/neurolab/internal/keep/preview"
)

func ExampleOf() {
	type Spike struct {
		Unit string
		Time float64
	}
	for _, value := range []any{
		map[string]int{"b": 2, "a": 1},
		make([]int, 1000),
		[]Spike{{"left", 0.25}, {"right", 12}},
	} {
		text, _ := preview.Of(value)
		fmt.Println(text)
	}
	// Output:
	// {"a": 1, "b": 2}
	// []int of 1000 [0, 0, 0, 0, 0, …, 0, 0, 0, 0, 0]
	// []preview_test.Spike of 2
	//        Unit     Time
	//   [0]  "left"   0.25
	//   [1]  "right"  12.0
}
