// Package wire is Jupyter's messaging protocol, version 5.3, over ZeroMQ:
// signed messages, their contents, and the sockets at either end.
package wire

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Protocol is the version of Jupyter's protocol that this package speaks.
const Protocol = "5.3"

const delimiter = "<IDS|MSG>"

// ErrSignature is returned for a message that was not signed with the connection's key.
var ErrSignature = errors.New("the message's signature is wrong")

// A Header says what a message is, and who sent it.
type Header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// A Message is one request, reply or broadcast.
type Message struct {
	Header Header
	// Parent is the header of the request that led to the message, if any.
	Parent   Header
	Metadata json.RawMessage
	Content  json.RawMessage

	// route is what came before the delimiter; a reply takes it back.
	route [][]byte
}

// New returns a message from a session, in answer to parent if that is not nil.
func New[T any](session, kind string, parent *Message, content T) (*Message, error) {
	body, err := json.Marshal(content)
	if err != nil {
		return nil, fmt.Errorf("encoding %s: %w", kind, err)
	}
	m := &Message{Content: body, Header: Header{
		ID: rand.Text(), Type: kind, Session: session, Username: "neurolab", Version: Protocol,
		Date: time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
	}}
	if parent != nil {
		m.Parent, m.route = parent.Header, parent.route
	}
	return m, nil
}

// Content returns a message's content as a T.
func Content[T any](m *Message) (T, error) {
	var content T
	if err := json.Unmarshal(m.Content, &content); err != nil {
		return content, fmt.Errorf("the content of %s is malformed: %w", m.Header.Type, err)
	}
	return content, nil
}

// A Key signs messages. An empty one turns signing off, as the protocol says.
type Key string

func (k Key) sign(parts [][]byte) []byte {
	if k == "" {
		return nil
	}
	mac := hmac.New(sha256.New, []byte(k))
	for _, p := range parts {
		mac.Write(p)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// Encode returns the signed frames of a message.
func (k Key) Encode(m *Message) [][]byte {
	metadata := m.Metadata
	if metadata == nil {
		metadata = []byte("{}")
	}
	parts := [][]byte{m.Header.encode(), m.Parent.encode(), metadata, m.Content}
	return slices.Concat(m.route, [][]byte{[]byte(delimiter), k.sign(parts)}, parts)
}

func (h Header) encode() []byte {
	if h.ID == "" {
		return []byte("{}")
	}
	b, _ := json.Marshal(h) // strings always encode
	return b
}

// Decode checks the signature of a message's frames before it reads any of them.
func (k Key) Decode(frames [][]byte) (*Message, error) {
	at := slices.IndexFunc(frames, func(f []byte) bool { return bytes.Equal(f, []byte(delimiter)) })
	if at < 0 || len(frames) < at+6 {
		return nil, fmt.Errorf("%d frames do not make a message", len(frames))
	}
	parts := frames[at+2 : at+6]
	if k != "" && !hmac.Equal(frames[at+1], k.sign(parts)) {
		return nil, ErrSignature
	}
	m := &Message{Metadata: parts[2], Content: parts[3], route: frames[:at]}
	if err := errors.Join(json.Unmarshal(parts[0], &m.Header), json.Unmarshal(parts[1], &m.Parent)); err != nil {
		return nil, fmt.Errorf("a message's header is malformed: %w", err)
	}
	return m, nil
}
