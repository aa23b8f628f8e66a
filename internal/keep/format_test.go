package keep_test

import (
	"flag"
	"fmt"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/internal/keep"
	"github.com/neurolab-go/neurolab/internal/value"
)

func ExampleDecode() {
	var back keep.Request
	rest, err := keep.Decode(append(keep.Encode(&keep.Request{Variables: []keep.Variable{{Name: "x", ID: 1}}}), "more"...), &back)
	fmt.Println(back.Variables[0].Name, string(rest), err)
	// Output: x more <nil>
}

func TestAnAnswerComesBackWholeOrIsRefused(t *testing.T) {
	number := rapid.IntMin(0)
	entry := rapid.Custom(func(t *rapid.T) keep.Entry {
		return keep.Entry{
			Part: value.Part{ID: number.Draw(t, "id"), Refs: rapid.SliceOfN(number, 1, 4).Draw(t, "refs"), Needs: rapid.SliceOfN(rapid.String(), 1, 3).Draw(t, "needs"), Lost: rapid.String().Draw(t, "lost")},
			File: number.Draw(t, "file"), Offset: number.Draw(t, "offset"), Size: number.Draw(t, "size"),
		}
	})
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		a := keep.Answer{Full: rapid.Bool().Draw(t, "full"), Text: rapid.String().Draw(t, "text"), Error: rapid.String().Draw(t, "error"), Parts: rapid.SliceOfN(entry, 1, 5).Draw(t, "parts")}
		data := keep.Encode(&a)
		var back keep.Answer
		if rest, err := keep.Decode(data, &back); err != nil || len(rest) > 0 || !reflect.DeepEqual(back, a) {
			t.Fatalf("got %+v, with %d bytes left: %v", back, len(rest), err)
		}
		// A cell that is killed as it answers leaves the start of one.
		if _, err := keep.Decode(data[:rapid.IntRange(0, len(data)-1).Draw(t, "cut")], new(keep.Answer)); err == nil {
			t.Fatal("an answer that is cut short was taken")
		}
		_, _ = keep.Decode(rapid.SliceOf(rapid.Byte()).Draw(t, "rubbish"), new(keep.Answer)) // it must not panic
	})
}
