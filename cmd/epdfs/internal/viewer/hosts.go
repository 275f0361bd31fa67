package viewer

import (
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// hosts are the names under which the viewer answers. Any other may be a web
// site that points its own name at this machine to read the panels (DNS
// rebinding).
type hosts struct {
	bound netip.Addr
	names []string
}

// hostsOf takes the bound address, the host that was asked for, and the machine's name.
func hostsOf(bound netip.Addr, asked, machine string) hosts {
	h := hosts{bound.Unmap().WithZone(""), []string{"localhost", asked}}
	if !h.bound.IsLoopback() && machine != "" {
		short, _, _ := strings.Cut(machine, ".")
		h.names = append(h.names, machine, short, short+".local")
	}
	return h
}

// include judges a Host header. Its port does not count, as tunnels change it.
func (h hosts) include(header string) bool {
	host := strings.TrimSuffix((&url.URL{Host: header}).Hostname(), ".")
	if addr, err := netip.ParseAddr(host); err == nil {
		return addr.IsLoopback() || addr == h.bound || h.bound.IsUnspecified()
	}
	return slices.ContainsFunc(h.names, func(name string) bool { return strings.EqualFold(name, host) })
}
