package session_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/neurolab-go/neurolab/kernels/session"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

type console struct{}

func (console) Stream(s wire.Stream)                                     { fmt.Print(s.Text) }
func (console) Display(wire.Display, bool)                               {}
func (console) Input(context.Context, wire.InputRequest) (string, error) { return "", io.EOF }

func Example() {
	ctx := context.Background()
	s, err := session.Open(ctx, session.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for i, cell := range []string{"const answer = 42", "%%\nfmt.Println(answer)", "%%\nfmt.Println(question)"} {
		if failure := s.Execute(ctx, cell, i+1, "", console{}); failure != nil {
			fmt.Println(failure.Traceback[0])
		}
	}
	fmt.Println(s.Close())
	// Output:
	// 42
	// Cell [3], line 2: undefined: question
	// <nil>
}
