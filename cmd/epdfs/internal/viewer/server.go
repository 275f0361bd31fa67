// Package viewer shows the panels of a mount in a browser, live and read-only.
// It serves one page, and a stream of server-sent events that the page follows.
package viewer

import (
	"errors"
	"fmt"
	"log"
	"net"
	"net/http"
	"net/netip"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"epdfs/fs"
)

// What clients may take from a small machine.
const (
	maxConnections = 64
	maxHeaderBytes = 32 << 10
	clientTimeout  = 15 * time.Second // for a request to arrive, or a write to be taken
)

var loopback = netip.AddrFrom4([4]byte{127, 0, 0, 1})

// A Source is a set of panels that change.
type Source interface {
	// Views returns the panels as they are now, sorted by name.
	Views() []fs.View
	// Changed returns a channel that is closed when Views next changes.
	Changed() <-chan struct{}
}

// A Server is a viewer that holds its port.
type Server struct {
	listener    net.Listener
	bound       netip.AddrPort
	hosts       hosts
	http        http.Server
	connections atomic.Int32
}

// Listen binds addr, which is HOST:PORT, or :PORT or PORT for loopback.
func Listen(addr string) (*Server, error) {
	host, port, err := splitAddress(addr)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("viewer: %w", err)
	}
	machine, _ := os.Hostname() // without one, addresses and localhost still work
	bound := listener.Addr().(*net.TCPAddr).AddrPort()
	s := &Server{listener: listener, bound: bound, hosts: hostsOf(bound.Addr(), host, machine)}
	s.http = http.Server{
		ReadTimeout:    clientTimeout,
		WriteTimeout:   clientTimeout,
		MaxHeaderBytes: maxHeaderBytes,
		ConnState:      s.limitConnections,
	}
	return s, nil
}

func splitAddress(addr string) (host, port string, err error) {
	full := addr
	if strings.Trim(addr, "0123456789") == "" {
		full = ":" + addr
	}
	host, port, err = net.SplitHostPort(full)
	if err != nil || port == "" {
		return "", "", fmt.Errorf("viewer: %q is not a port or HOST:PORT, such as 8080 or 0.0.0.0:8080", addr)
	}
	if host == "" {
		host = loopback.String()
	}
	return host, port, nil
}

// URL is where a browser on this machine finds the page.
func (s *Server) URL() string {
	addr := s.bound.Addr().Unmap()
	if addr.IsUnspecified() {
		addr = loopback
	}
	return "http://" + netip.AddrPortFrom(addr, s.bound.Port()).String() + "/"
}

// Serve starts showing source, and returns at once.
func (s *Server) Serve(source Source) {
	s.http.Handler = newHandler(source, s.hosts)
	go func() {
		if err := s.http.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
			log.Printf("viewer: %v", err)
		}
	}()
}

// Close frees the port and drops every client.
func (s *Server) Close() error {
	err := s.http.Close()
	s.listener.Close() // which s.http knows only once it is serving
	return err
}

func (s *Server) limitConnections(conn net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		if s.connections.Add(1) > maxConnections {
			conn.Close()
		}
	case http.StateClosed:
		s.connections.Add(-1)
	default:
	}
}
