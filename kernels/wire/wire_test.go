package wire_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

func Example() {
	m, _ := wire.New("a session", "stream", nil, wire.Stream{Name: "stdout", Text: "hello"})
	frames := wire.Key("secret").Encode(m)

	received, _ := wire.Key("secret").Decode(frames)
	fmt.Println(wire.Content[wire.Stream](received))
	_, err := wire.Key("another").Decode(frames)
	fmt.Println(err)
	// Output:
	// {stdout hello} <nil>
	// the message's signature is wrong
}

func TestAnyChangeToAMessageIsRefused(t *testing.T) {
	rng, key := rand.New(rand.NewPCG(1, 1)), wire.Key("secret")
	for range 2000 {
		m, err := wire.New("s", "execute_request", nil, wire.ExecuteRequest{Code: "%ls"})
		if err != nil {
			t.Fatal(err)
		}
		frames := key.Encode(m)
		i := rng.IntN(len(frames))
		frames[i] = bytes.Clone(frames[i])
		if rng.IntN(4) == 0 {
			frames = frames[:i]
		} else {
			frames[i][rng.IntN(len(frames[i]))] ^= 1 << rng.IntN(8)
		}
		if _, err := key.Decode(frames); err == nil {
			t.Fatalf("accepted %q", frames)
		}
	}
}
