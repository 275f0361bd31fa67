package viewer

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestListenDefaultsToLoopback(t *testing.T) {
	for _, addr := range []string{"0", ":0", "127.0.0.1:0"} {
		server := serve(t, addr, newSource())
		if !server.bound.Addr().IsLoopback() || !regexp.MustCompile(`^http://127\.0\.0\.1:[1-9]\d+/$`).MatchString(server.URL()) {
			t.Errorf("%q: bound %v, at %s", addr, server.bound, server.URL())
		}
	}
}

func TestListenRefusesWhatIsNoAddress(t *testing.T) {
	for _, addr := range []string{"", ":", "localhost", "127.0.0.1", "http://localhost:8080", "70000"} {
		if server, err := Listen(addr); err == nil {
			server.Close()
			t.Errorf("%q is accepted", addr)
		}
	}
}

func TestPortIsHeldFromListenToClose(t *testing.T) {
	server, err := Listen(":0")
	check(t, err)
	if _, err := Listen(server.bound.String()); err == nil || !strings.Contains(err.Error(), "already in use") {
		t.Errorf("a second Listen gives %v", err)
	}
	check(t, server.Close())
	serve(t, server.bound.String(), newSource())
}

func TestCloseEndsStreams(t *testing.T) {
	server := serve(t, ":0", newSource())
	response, err := http.Get(server.URL() + "events")
	check(t, err)
	defer response.Body.Close()
	check(t, server.Close())
	if body, _ := io.ReadAll(response.Body); string(body) != "data: []\n\n" {
		t.Errorf("the stream was %q", body)
	}
}

func TestConnectionsAreLimited(t *testing.T) {
	server := serve(t, ":0", newSource())
	var last net.Conn
	for range maxConnections + 1 {
		conn, err := net.Dial("tcp", server.bound.String())
		check(t, err)
		t.Cleanup(func() { conn.Close() })
		last = conn
	}
	check(t, last.SetReadDeadline(time.Now().Add(clientTimeout/2)))
	if _, err := io.ReadAll(last); err != nil {
		t.Errorf("a connection too many is not closed: %v", err)
	}
}

func TestHosts(t *testing.T) {
	for _, c := range []struct{ bound, asked, own, foreign string }{
		{"127.0.0.1", "127.0.0.1", "127.0.0.1:80 localhost LOCALHOST.:9000 [::1]:80", "example.com localhost.example.com 192.0.2.7 pi pi.local :80"},
		{"192.0.2.7", "frame.lan", "192.0.2.7:80 frame.lan pi pi.local", "192.0.2.8 example.com"},
		{"::", "0.0.0.0", "192.0.2.8:80 [2001:db8::1]:80 localhost Pi:80 pi.local pi.home.arpa", "pi.example.com 192.0.2.8.example.com"},
	} {
		h := hostsOf(netip.MustParseAddr(c.bound), c.asked, "pi.home.arpa")
		for want, headers := range map[bool]string{true: c.own, false: c.foreign} {
			for header := range strings.FieldsSeq(headers) {
				if h.include(header) != want {
					t.Errorf("bound to %s: include(%q) is not %t", c.bound, header, want)
				}
			}
		}
	}
}

func TestRequests(t *testing.T) {
	handler := newHandler(newSource(), hostsOf(loopback, "localhost", ""))
	for _, c := range []struct {
		method, url string
		status      int
		contentType string
	}{
		{http.MethodGet, "http://localhost/", http.StatusOK, "text/html"},
		{http.MethodGet, "http://localhost/viewer.js", http.StatusOK, "text/javascript"},
		{http.MethodGet, "http://localhost/viewer.css", http.StatusOK, "text/css"},
		{http.MethodHead, "http://localhost/events", http.StatusOK, "text/event-stream"},
		{http.MethodGet, "http://localhost/page/", http.StatusNotFound, "text/plain"},
		{http.MethodPost, "http://localhost/", http.StatusMethodNotAllowed, "text/plain"},
		{http.MethodPut, "http://localhost/events", http.StatusMethodNotAllowed, "text/plain"},
		{http.MethodGet, "http://example.com/events", http.StatusForbidden, "text/plain"},
	} {
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, httptest.NewRequest(c.method, c.url, nil))
		if got := w.Header().Get("Content-Type"); w.Code != c.status || !strings.HasPrefix(got, c.contentType) {
			t.Errorf("%s %s: %d %s, want %d %s", c.method, c.url, w.Code, got, c.status, c.contentType)
		}
		if policy := w.Header().Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none';") {
			t.Errorf("%s %s: the policy is %q", c.method, c.url, policy)
		}
	}
}
