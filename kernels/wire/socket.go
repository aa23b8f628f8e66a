package wire

import (
	"errors"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// A Socket is one of a kernel's ports, with the peers connected to it.
type Socket struct {
	listener net.Listener
	mu       sync.Mutex
	peers    []*Peer
}

// Listen opens a port, and passes each message that arrives to handle.
// Messages from one peer come in order; those from several, concurrently.
func Listen(c Connection, port int, kind zmq4.SocketType, handle func(from *Peer, frames [][]byte)) (*Socket, error) {
	l, err := net.Listen(c.address(port))
	if err != nil {
		return nil, err
	}
	s := &Socket{listener: l}
	go func() {
		for {
			raw, err := l.Accept()
			switch {
			case errors.Is(err, net.ErrClosed):
				return
			case err != nil:
				time.Sleep(100 * time.Millisecond) // out of descriptors, for now
			default:
				go s.serve(raw, kind, handle)
			}
		}
	}()
	return s, nil
}

func (s *Socket) serve(raw net.Conn, kind zmq4.SocketType, handle func(*Peer, [][]byte)) {
	p, err := shakeHands(raw, kind, "", true)
	if err != nil {
		return
	}
	s.mu.Lock()
	s.peers = append(s.peers, p)
	s.mu.Unlock()
	for {
		frames, err := p.Receive()
		if err != nil {
			break
		}
		handle(p, frames)
	}
	p.Close()
	s.mu.Lock()
	s.peers = slices.DeleteFunc(s.peers, func(q *Peer) bool { return q == p })
	s.mu.Unlock()
}

// Peers returns the open connections, oldest first.
func (s *Socket) Peers() []*Peer {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.peers)
}

// Find returns the newest connection of the client behind p, or nil. That is
// how an answer finds a client that has reconnected, or its other channel.
func (s *Socket) Find(p *Peer) *Peer {
	for _, q := range slices.Backward(s.Peers()) {
		if q == p || q.Identity() != "" && q.Identity() == p.Identity() {
			return q
		}
	}
	return nil
}

// Broadcast sends a message to every peer. One that cannot take it is dropped.
func (s *Socket) Broadcast(m *Message, key Key) {
	topic := *m
	topic.route = [][]byte{[]byte(m.Header.Type)}
	frames := key.Encode(&topic)
	for _, p := range s.Peers() {
		_ = p.Send(frames) // Send has closed a peer that failed
	}
}

// Close stops listening, and ends every connection.
func (s *Socket) Close() {
	_ = s.listener.Close()
	for _, p := range s.Peers() {
		p.Close()
	}
}
