package client

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"strings"
	"time"

	"github.com/go-zeromq/zmq4"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A Channel is one of a client's connections.
type Channel int

// The channels.
const (
	Shell Channel = iota
	Control
	Stdin
	IOPub
)

func (ch Channel) dial(c wire.Connection, identity string) (*wire.Peer, error) {
	if ch == IOPub {
		return wire.Dial(c, c.IOPub, zmq4.Sub, identity)
	}
	return wire.Dial(c, [...]int{c.Shell, c.Control, c.Stdin}[ch], zmq4.Dealer, identity)
}

// ErrDied is returned once the connection to the kernel is lost.
var ErrDied = errors.New("the kernel died")

// A Client is one session with a kernel.
type Client struct {
	key     wire.Key
	session string
	peers   map[Channel]*wire.Peer
	inbox   chan *wire.Message
	lost    context.Context
	lose    context.CancelFunc
}

// Connect opens every channel, and returns once broadcasts are arriving.
func Connect(ctx context.Context, to wire.Connection) (*Client, error) {
	c := &Client{key: to.Key, session: rand.Text(), peers: map[Channel]*wire.Peer{}, inbox: make(chan *wire.Message)}
	c.lost, c.lose = context.WithCancel(context.Background())
	for _, ch := range []Channel{Shell, Control, Stdin, IOPub} {
		p, err := ch.dial(to, c.session)
		if err != nil {
			c.Close()
			return nil, err
		}
		c.peers[ch] = p
		go c.receive(p)
	}
	// A subscription takes effect at some time unknown, so ask until one shows.
	for {
		attempt, cancel := context.WithTimeout(ctx, 250*time.Millisecond)
		_, err := Call(attempt, c, "kernel_info_request", wire.Empty{}, nil)
		cancel()
		if err == nil {
			return c, nil
		}
		if ctx.Err() != nil || c.lost.Err() != nil {
			c.Close()
			return nil, err
		}
	}
}

func (c *Client) receive(p *wire.Peer) {
	defer c.lose()
	for {
		frames, err := p.Receive()
		if err != nil {
			return
		}
		if m, err := c.key.Decode(frames); err == nil {
			select {
			case c.inbox <- m:
			case <-c.lost.Done():
				return
			}
		}
	}
}

// Close drops the connections, and leaves the kernel running.
func (c *Client) Close() {
	c.lose()
	for _, p := range c.peers {
		p.Close()
	}
}

// Send sends a message, and returns its id.
func Send[T any](c *Client, ch Channel, kind string, content T) (string, error) {
	m, err := wire.New(c.session, kind, nil, content)
	if err != nil {
		return "", err
	}
	return c.send(ch, m)
}

func (c *Client) send(ch Channel, m *wire.Message) (string, error) {
	if c.peers[ch].Send(c.key.Encode(m)) != nil {
		return "", ErrDied
	}
	return m.Header.ID, nil
}

// Next returns the next message on any channel.
func (c *Client) Next(ctx context.Context) (*wire.Message, error) {
	select {
	case m := <-c.inbox:
		return m, nil
	case <-c.lost.Done():
		return nil, ErrDied
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

// Call makes a request on the shell channel, and returns its reply once the
// kernel is idle again. Meanwhile see, if not nil, gets all else that the request causes.
func Call[T any](ctx context.Context, c *Client, kind string, content T, see func(*wire.Message)) (*wire.Message, error) {
	id, err := Send(c, Shell, kind, content)
	if err != nil {
		return nil, err
	}
	return c.await(ctx, id, see)
}

func (c *Client) await(ctx context.Context, id string, see func(*wire.Message)) (*wire.Message, error) {
	var reply *wire.Message
	for idle := false; !idle || reply == nil; {
		m, err := c.Next(ctx)
		switch {
		case err != nil:
			return nil, err
		case m.Parent.ID != id:
		case strings.HasSuffix(m.Header.Type, "_reply"):
			reply = m
		case m.Header.Type == "status":
			status, _ := wire.Content[wire.Status](m) // a malformed one is not idle
			idle = status.State == "idle"
		case see != nil:
			see(m)
		}
	}
	return reply, nil
}

// Execute runs a cell, and passes its outputs to see.
func (c *Client) Execute(ctx context.Context, code string, see func(*wire.Message)) (wire.ExecuteReply, error) {
	return c.ExecuteCell(ctx, Cell{Code: code}, see)
}

// A Cell is code, with what JupyterLab says of it.
type Cell struct {
	Code string `json:"-"`
	// ID names the cell, so that it replaces what it declared before. Deleted has the ids of cells that are gone.
	ID      string   `json:"cellId,omitempty"`
	Deleted []string `json:"deletedCells,omitempty"`
}

// ExecuteCell is [Client.Execute] for a cell of a notebook.
func (c *Client) ExecuteCell(ctx context.Context, cell Cell, see func(*wire.Message)) (wire.ExecuteReply, error) {
	id, err := c.Submit(cell)
	if err != nil {
		return wire.ExecuteReply{}, err
	}
	m, err := c.await(ctx, id, see)
	if err != nil {
		return wire.ExecuteReply{}, err
	}
	return wire.Content[wire.ExecuteReply](m)
}

// Submit asks for a cell to be run, and returns the request's id. [Client.Next] has all that follows.
func (c *Client) Submit(cell Cell) (string, error) {
	store := true
	m, err := wire.New(c.session, "execute_request", nil, wire.ExecuteRequest{Code: cell.Code, StoreHistory: &store})
	if err == nil {
		m.Metadata, err = json.Marshal(cell)
	}
	if err != nil {
		return "", err
	}
	return c.send(Shell, m)
}
