package keep

import (
	"encoding/binary"
	"errors"

	"github.com/neurolab-go/neurolab/internal/value"
)

// EnvStore names the variable that holds the store's folder. In it are the two
// files below, and the parts' bytes in files that are named by number.
// A kernel writes the source of this package for its own cells, so the two always agree on the format.
const EnvStore = "NEUROLAB_STORE"

// The files by which a kernel and its cell speak.
const (
	RequestFile = "request"
	AnswerFile  = "answer"
)

// A Variable is a name for a part.
type Variable struct {
	Name      string
	ID        int
	Signature string
}

// An Entry says where a part's bytes are.
type Entry struct {
	value.Part
	File, Offset, Size int
}

// A Request gives a cell its values.
type Request struct {
	Variables []Variable
	// Parts has all that they refer to.
	Parts []Entry
	// NextID and NextFile are the first that are free, and Room is the most bytes that may be written.
	NextID, NextFile, Room int
}

// An Answer is what a cell has made of them.
type Answer struct {
	// Unread names, as a noun, what could not be loaded from the part UnreadID. None of the cell's statements has run then.
	Unread   string
	UnreadID int
	// Early is a part that was changed before main, if one was. None of the cell's statements has run then either.
	Early int
	// Unsaved is why nothing could be saved, and Full is set if that was for want of room.
	Unsaved string
	Full    bool

	Made []Variable
	// Parts has those that are new or have changed.
	Parts []Entry
	// Altered has the declared variables that the cell has changed, and Copied those whose memory is in a new part, with its id.
	Altered, Copied []Variable
	// Text and HTML show the last expression, unless it gave an Error.
	Text, HTML, Error string
}

// A Message is a [*Request] or an [*Answer].
type Message interface{ code(*codec) }

// Encode returns a message's bytes.
func Encode(m Message) []byte {
	c := &codec{}
	m.code(c)
	return c.data
}

// Decode sets a message from the start of some bytes, and returns the rest.
func Decode(data []byte, m Message) (rest []byte, err error) {
	c := &codec{data: data, reading: true}
	if m.code(c); c.damaged {
		return nil, errors.New("the list of kept values is damaged")
	}
	return c.data, nil
}

// A codec reads or writes, so that each format is set down once.
type codec struct {
	data             []byte
	reading, damaged bool
}

func (c *codec) numbers(all ...*int) {
	for _, n := range all {
		if !c.reading {
			c.data = binary.AppendUvarint(c.data, uint64(*n))
		} else if got, size := binary.Uvarint(c.data); size > 0 && int(got) >= 0 {
			*n, c.data = int(got), c.data[size:]
		} else {
			c.damaged = true
		}
	}
}

// length codes a number of things that each take at least a byte.
func (c *codec) length(n int) int {
	if c.numbers(&n); c.reading && (c.damaged || n > len(c.data)) {
		c.damaged = true
		return 0
	}
	return n
}

func (c *codec) texts(all ...*string) {
	for _, s := range all {
		if n := c.length(len(*s)); c.reading {
			*s, c.data = string(c.data[:n]), c.data[n:]
		} else {
			c.data = append(c.data, *s...)
		}
	}
}

func list[T any](c *codec, items *[]T, code func(*T)) {
	if n := c.length(len(*items)); c.reading && n > 0 {
		*items = make([]T, n)
	}
	for i := range *items {
		code(&(*items)[i])
	}
}

func (c *codec) variable(v *Variable) {
	c.texts(&v.Name, &v.Signature)
	c.numbers(&v.ID)
}

func (c *codec) entry(e *Entry) {
	c.numbers(&e.ID, &e.File, &e.Offset, &e.Size)
	c.texts(&e.Lost)
	list(c, &e.Refs, func(id *int) { c.numbers(id) })
	list(c, &e.Needs, func(need *string) { c.texts(need) })
}

func (r *Request) code(c *codec) {
	c.numbers(&r.NextID, &r.NextFile, &r.Room)
	list(c, &r.Variables, c.variable)
	list(c, &r.Parts, c.entry)
}

func (a *Answer) code(c *codec) {
	full := 0
	if a.Full {
		full = 1
	}
	c.numbers(&a.UnreadID, &a.Early, &full)
	a.Full = full == 1
	c.texts(&a.Unread, &a.Unsaved, &a.Text, &a.HTML, &a.Error)
	for _, variables := range []*[]Variable{&a.Made, &a.Altered, &a.Copied} {
		list(c, variables, c.variable)
	}
	list(c, &a.Parts, c.entry)
}
