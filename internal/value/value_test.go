package value_test

import (
	"bytes"
	"container/list"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/internal/value"
)

func Example() {
	original := rand.New(rand.NewPCG(1, 2))
	original.Uint64()
	var stored bytes.Buffer
	var copied *rand.Rand
	fmt.Println(value.Write(&stored, &original, nil), value.Read(stored.Bytes(), &copied, nil), copied.Uint64() == original.Uint64())
	// Output: <nil> <nil> true
}

func through[T any](t *testing.T, v T) (back T) {
	t.Helper()
	var stored bytes.Buffer
	if err := errors.Join(value.Write(&stored, &v, nil), value.Read(stored.Bytes(), &back, nil)); err != nil {
		t.Fatalf("%T: %v", v, err)
	}
	return back
}

func summed(t *testing.T, pointer any) (*value.Graph, [32]byte) {
	t.Helper()
	g := &value.Graph{}
	err := g.Add(pointer)
	sum, sumErr := g.Sum()
	if err := errors.Join(err, sumErr); err != nil {
		t.Fatal(err)
	}
	return g, sum
}

type (
	net struct {
		mat.Dense
		gain float64
	}
	names      []string
	handle     *int
	box[T any] struct{ inside T }
)

func TestValuesComeBackEqual(t *testing.T) {
	zero, queue := 0, list.New()
	queue.PushBack(1)
	queue.PushBack("two")
	for _, v := range []any{
		nil, true, int8(-3), "é\x00", 1 + 2i, &zero, box[handle]{&zero}, []int{}, []int(nil), map[string]int{}, map[string]int(nil), names{"a"},
		struct{}{}, &struct{}{}, make([]struct{}, 5), [0]*int{}, [2]string{"a", "b"}, map[struct{}]struct{}{{}: {}},
		&net{*mat.NewDense(1, 2, []float64{1, 2}), 7}, box[box[any]]{box[any]{uint16(3)}}, big.NewInt(1 << 60), queue,
		map[any][]byte{1: {1}, "1": nil, [2]int{}: {}, nil: {2}},
		time.Unix(5, 6), time.Unix(5, 6).UTC(), time.Unix(5, 6).In(time.FixedZone("X", 60)), &sync.Mutex{},
	} {
		if back := through(t, v); !reflect.DeepEqual(back, v) {
			t.Errorf("%#v came back as %#v", v, back)
		}
	}
	if back := through(t, []float64{math.Copysign(0, -1), math.NaN()}); !math.Signbit(back[0]) || !math.IsNaN(back[1]) {
		t.Errorf("got %v", back)
	}
	if through(t, time.Unix(5, 6)).Location() != time.Local {
		t.Error("the local zone was copied")
	}
}

func TestSharedMemoryStaysShared(t *testing.T) {
	type shared struct {
		third       *int
		left, right []int
		a, b        map[int]int
		self        *shared
		own         *[]int
	}
	all, m := []int{0, 1, 2, 3, 4}, map[int]int{}
	s := &shared{third: &all[2], left: all[:3:3], right: all[2:], a: m, b: m}
	s.self, s.own = s, &s.right
	back := through(t, s)
	*back.third, back.a[1] = 9, 1
	if got := fmt.Sprint(back.left, back.right, back.b, back.self == back, back.own == &back.right, all); got != "[0 1 9] [9 3 4] map[1:1] true true [0 1 2 3 4]" {
		t.Error(got)
	}
	if scratch := through(t, all[:0]); scratch[:2][1] != 1 {
		t.Error("spare capacity was lost")
	}
	if window := through(t, make([]int, 3e6)[:3]); cap(window) != 3 {
		t.Errorf("a window brought %d elements", cap(window))
	}
}

func TestAResultRefersToWhatTheReaderHas(t *testing.T) {
	type state struct {
		weights []float64
		names   map[int]string
	}
	fresh := func() *state { return &state{[]float64{1, 2, 3}, map[int]string{1: "a"}} }
	first, second := fresh(), fresh()
	known, _ := summed(t, first)
	var stored bytes.Buffer
	if err := value.Write(&stored, &state{first.weights[1:], first.names}, known); err != nil {
		t.Fatal(err)
	}
	var back state
	known, _ = summed(t, second)
	if err := value.Read(stored.Bytes(), &back, known); err != nil {
		t.Fatal(err)
	}
	back.weights[0], back.names[1] = 0, "b"
	if got := fmt.Sprint(*first, *second); got != "{[1 2 3] map[1:a]} {[1 0 3] map[1:b]}" {
		t.Error(got)
	}
}

func TestWhatCannotBeWrittenIsNamed(t *testing.T) {
	for want, v := range map[string]any{
		"a function": box[func()]{func() {}}, "a channel": make(chan int), "an open file": os.Stdin,
		"one process only": reflect.TypeFor[int](), "errors.Is": io.EOF,
	} {
		if err := value.Write(io.Discard, &v, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%T gave %v, want %q", v, err, want)
		}
	}
	if err := new(value.Graph).Add(&struct{ sync.Mutex }{}); err == nil {
		t.Error("a value behind a lock was read")
	}
}

// A node has a field of every kind that refers to something.
type node struct {
	flag   bool
	weight float64
	name   string
	next   *node
	part   *float64
	window []float64
	table  map[string]*node
	any    any
}

// tangle makes nodes that refer to each other at random. The same seed gives the same tangle.
func tangle(seed uint64) []node {
	rng := rand.New(rand.NewPCG(seed, 0))
	nodes, pool := make([]node, 1+rng.IntN(6)), make([]float64, 8)
	some := func() *node { return &nodes[rng.IntN(len(nodes))] }
	for i := range nodes {
		from := rng.IntN(len(pool))
		pool[from] = rng.Float64()
		nodes[i] = node{rng.IntN(2) == 0, rng.Float64(), fmt.Sprint(rng.IntN(9)), some(), &some().weight, pool[from : from+1+rng.IntN(len(pool)-from)],
			map[string]*node{"a": some(), "b": {next: some()}, "c": nil}, []any{nil, some(), rng.Int(), node{name: "boxed"}}[rng.IntN(4)]}
	}
	return nodes
}

func TestATangleComesBackAndItsSumTellsAnyChange(t *testing.T) {
	for seed := range uint64(300) {
		a, b := tangle(seed), tangle(seed)
		back := through(t, a)
		_, before := summed(t, &a)
		_, twin := summed(t, &b)
		_, copied := summed(t, &back)
		if !reflect.DeepEqual(a, back) || before != twin || before != copied {
			t.Fatalf("seed %d: a copy differs", seed)
		}
		change := []func(*node){
			func(n *node) { *n.part++ }, func(n *node) { n.window[0]++ }, func(n *node) { n.next.name += "x" },
			func(n *node) { n.table["b"].flag = true }, func(n *node) { delete(n.table, "c") }, func(n *node) { n.any = int64(0) },
		}[seed%6]
		change(&a[0])
		change(&back[0])
		if _, after := summed(t, &a); after == before || !reflect.DeepEqual(a, back) {
			t.Fatalf("seed %d: a change was missed, or did not spread as in the original", seed)
		}
	}
}

func TestDataThatIsCutShortOrOfAnotherTypeIsRefused(t *testing.T) {
	nodes := tangle(3)
	var stored bytes.Buffer
	if err := value.Write(&stored, &nodes, nil); err != nil {
		t.Fatal(err)
	}
	for n := range stored.Len() {
		if value.Read(stored.Bytes()[:n], new([]node), nil) == nil {
			t.Fatalf("%d of %d bytes were enough", n, stored.Len())
		}
	}
	if value.Read(stored.Bytes(), new([]net), nil) == nil {
		t.Error("it was read as another type")
	}
}

func TestALongChainNeedsNoStack(t *testing.T) {
	var chain *node
	for range 50000 {
		chain = &node{next: chain}
	}
	n := 0
	for at := through(t, chain); at != nil; at = at.next {
		n++
	}
	if n != 50000 {
		t.Errorf("%d links came back", n)
	}
}
