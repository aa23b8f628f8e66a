package value_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/value"
)

// A shelf is a store in memory.
type shelf struct {
	parts map[int]value.Part
	data  map[int][]byte
	next  int
}

// run loads some variables by id, changes them, saves them with new ones, and returns the ids of the parts that have changed.
func (s *shelf) run(t testing.TB, loaded map[int]any, change func(), made ...any) (changed []int) {
	t.Helper()
	h := value.Heap{Fetch: func(id int, buffer []byte) ([]byte, []int, error) {
		copy(buffer, s.data[id])
		return s.data[id], s.parts[id].Refs, nil
	}}
	for id, pointer := range loaded {
		h.Place(id, pointer)
	}
	if _, err := h.Load(); err != nil {
		t.Fatal(err)
	}
	change()
	for _, pointer := range made {
		s.next++
		h.Place(s.next, pointer)
	}
	if err := h.Save(s.next+1, func(p value.Part, data []byte) error {
		if old, known := s.parts[p.ID]; known && (!bytes.Equal(data, s.data[p.ID]) || !slices.Equal(old.Refs, p.Refs)) {
			changed = append(changed, p.ID)
		}
		s.parts[p.ID], s.data[p.ID], s.next = p, bytes.Clone(data), max(s.next, p.ID)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return changed
}

func newShelf() *shelf { return &shelf{parts: map[int]value.Part{}, data: map[int][]byte{}} }

type knot struct {
	n      int
	to     *knot
	number *int
	list   []int
	table  map[*knot]any
}

func (k *knot) bump() int { k.n++; return k.n }

// pull changes one knot at random, in a way that depends on no address.
func pull(rng *rand.Rand, k, other *knot) {
	for range rng.IntN(3) {
		k = or(k.to, k)
	}
	switch n := rng.IntN(100); rng.IntN(9) {
	case 0:
		k.to = &knot{n: n, to: k.to, list: make([]int, 2, 6)}
	case 1:
		k.to = other
	case 2:
		k.number = &other.n
	case 3:
		k.list = other.list[len(other.list)/2:]
	case 4:
		k.list = append(k.list[:min(len(k.list), 2)], n)
		k.number = &k.list[0]
	case 5:
		k.table = map[*knot]any{k: n, other: other.bump, nil: k.list}
	case 6:
		k.table = other.table
	case 7:
		*or(k.number, &k.n) = n
	case 8:
		if bump, ok := k.table[k.to].(func() int); ok {
			bump()
		}
	}
}

func or[T any](p, otherwise *T) *T {
	if p == nil {
		return otherwise
	}
	return p
}

func (k *knot) String() (text string) {
	for range 4 {
		text += fmt.Sprint(k.n, *or(k.number, new(-1)), k.list, cap(k.list), len(k.table), k.table[nil], k.to == k, ";")
		k = or(k.to, k)
	}
	return text
}

// One set of variables stays in memory. The other is loaded two at a time, changed in the same way, and saved.
func TestAChangeThroughOneVariableShowsThroughThoseThatWereNotLoaded(t *testing.T) {
	for seed := range uint64(12) {
		rng, s := rand.New(rand.NewPCG(seed, 1)), newShelf()
		var plain [4]knot
		for range plain {
			s.run(t, nil, func() {}, &knot{})
		}
		for step := range uint64(60) {
			i, j := rng.IntN(4), rng.IntN(3)
			j = (i + 1 + j) % 4
			var a, b knot
			pull(rand.New(rand.NewPCG(seed, step)), &plain[i], &plain[j])
			s.run(t, map[int]any{i + 1: &a, j + 1: &b}, func() { pull(rand.New(rand.NewPCG(seed, step)), &a, &b) })
			for n := range plain {
				var k knot
				if changed := s.run(t, map[int]any{n + 1: &k}, func() {}); k.String() != plain[n].String() || changed != nil {
					t.Fatalf("seed %d, step %d: got %v, want %v; to read it changed %v", seed, step, &k, &plain[n], changed)
				}
			}
		}
	}
}

func TestWhatCannotBeWrittenSpoilsOnlyItsOwnPart(t *testing.T) {
	s, shared, captured := newShelf(), []int{7}, rand.Int()
	bad := struct {
		c chan int
		s []int
	}{make(chan int), shared}
	closure, functions := func() int { return captured }, []any{math.Sqrt, strings.NewReader("a").Len}
	s.run(t, nil, func() {}, &bad, &shared, &closure, &functions)
	if s.parts[1].Lost != "a channel" || s.parts[2].Lost != "" || !strings.HasPrefix(s.parts[3].Lost, "a function whose captured values") {
		t.Errorf("the parts are %+v", s.parts)
	}
	shared, functions = nil, nil
	s.run(t, map[int]any{2: &shared, 4: &functions}, func() {})
	if got := fmt.Sprint(shared, functions[0].(func(float64) float64)(9), functions[1].(func() int)()); got != "[7] 3 1" {
		t.Error(got)
	}
	if needs := s.parts[s.parts[4].Refs[0]].Needs; !slices.Contains(needs, "func math.Sqrt") || !slices.Contains(needs, "method strings.Reader Len") || !slices.Contains(needs, "type func() (int)") {
		t.Errorf("it needs %q", needs)
	}
}

// BenchmarkHeap loads a million small things, and finds that they have not changed.
func BenchmarkHeap(b *testing.B) {
	var list *knot
	table, structs := map[int]int{}, make([]struct {
		n    int
		text string
	}, 1e6)
	for i := range int(1e6) {
		list, table[i] = &knot{n: i, to: list}, i
	}
	for name, pointer := range map[string]any{"list": &list, "map": &table, "structs": &structs} {
		s := newShelf()
		s.run(b, nil, func() {}, pointer)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.run(b, map[int]any{1: reflect.New(reflect.TypeOf(pointer).Elem()).Interface()}, func() {})
			}
		})
	}
}
