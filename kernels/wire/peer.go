package wire

import (
	"errors"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// A Peer is one ZeroMQ connection.
//
// zmq4's own sockets are not used above it: they queue without bound or drop
// messages, and one silent client holds up their handshakes with all others.
type Peer struct {
	raw     net.Conn
	conn    *zmq4.Conn
	sending sync.Mutex
}

const (
	handshakeTime = 10 * time.Second
	// stallTime is how long a peer may take nothing in before it is dropped.
	stallTime = 30 * time.Second
	// mostBytes bounds a message that is read.
	mostBytes = 1 << 28
)

// Dial connects to one of a kernel's ports. A SUB socket subscribes to everything.
func Dial(c Connection, port int, kind zmq4.SocketType, identity string) (*Peer, error) {
	raw, err := net.Dial(c.address(port))
	if err != nil {
		return nil, err
	}
	p, err := shakeHands(raw, kind, identity, false)
	if err == nil && kind == zmq4.Sub {
		err = p.Send([][]byte{{1}})
	}
	return p, err
}

func shakeHands(raw net.Conn, kind zmq4.SocketType, identity string, server bool) (p *Peer, err error) {
	defer func() {
		// zmq4 panics on some malformed greetings.
		if r := recover(); r != nil {
			err = fmt.Errorf("malformed ZeroMQ handshake: %v", r)
		}
		if err != nil {
			p, err = nil, errors.Join(err, raw.Close())
		}
	}()
	if err := raw.SetDeadline(time.Now().Add(handshakeTime)); err != nil {
		return nil, err
	}
	const greeting = 64
	conn, err := zmq4.Open(&guard{Conn: raw, body: greeting}, null.Security(), kind, zmq4.SocketIdentity(identity), server, nil)
	if err != nil {
		return nil, err
	}
	return &Peer{raw: raw, conn: conn}, raw.SetDeadline(time.Time{})
}

// Identity returns the name that the other end gave itself, which is the same
// on all of one client's channels.
func (p *Peer) Identity() string { return p.conn.Peer.Meta["Identity"] }

// Send writes one message, and waits while the other end is behind.
func (p *Peer) Send(frames [][]byte) error {
	p.sending.Lock()
	defer p.sending.Unlock()
	err := p.raw.SetWriteDeadline(time.Now().Add(stallTime))
	if err == nil {
		err = p.conn.SendMsg(zmq4.NewMsgFrom(frames...))
	}
	if err != nil {
		p.Close() // half a message may have gone out
	}
	return err
}

// Receive waits for the next message.
func (p *Peer) Receive() (frames [][]byte, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("malformed ZeroMQ message: %v", r)
		}
	}()
	for {
		m, err := p.conn.RecvMsg()
		if err != nil || m.Type != zmq4.CmdMsg {
			return m.Frames, err
		}
	}
}

// Close ends the connection. Closing twice does no harm.
func (p *Peer) Close() { _ = p.raw.Close() }

// A guard follows ZeroMQ's framing to refuse a huge message, for which zmq4
// would allocate whatever the header asks.
type guard struct {
	net.Conn
	body         uint64 // bytes to pass before the next header
	digits       int    // bytes of a length still to come
	length, sum  uint64
	moreToFollow bool
}

func (g *guard) Read(b []byte) (int, error) {
	n, err := g.Conn.Read(b)
	for rest := b[:n]; len(rest) > 0; {
		if g.body > 0 {
			passed := min(g.body, uint64(len(rest)))
			g.body, rest = g.body-passed, rest[passed:]
			continue
		}
		if !g.header(rest[0]) {
			return 0, fmt.Errorf("a message is over %d bytes", mostBytes)
		}
		rest = rest[1:]
	}
	return n, err
}

// header takes one byte of a frame's header, and reports whether all is well.
func (g *guard) header(b byte) bool {
	const more, long, frameCost = 1, 2, 64
	if g.digits == 0 {
		if !g.moreToFollow {
			g.sum = 0
		}
		g.moreToFollow, g.length, g.digits = b&more != 0, 0, 1
		if b&long != 0 {
			g.digits = 8
		}
		return true
	}
	g.length = g.length<<8 | uint64(b)
	if g.digits--; g.digits == 0 {
		g.body, g.sum = g.length, g.sum+g.length+frameCost
	}
	return g.length <= mostBytes && g.sum <= mostBytes
}
