package viewer

import (
	"embed"
	"net/http"
)

//go:embed page
var page embed.FS

var pageFiles = map[string]string{
	"/{$}":        "page/index.html",
	"/viewer.css": "page/viewer.css",
	"/viewer.js":  "page/viewer.js",
}

var commonHeaders = map[string]string{
	"Cache-Control": "no-store",
	"Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
	"Cross-Origin-Resource-Policy": "same-origin",
	"X-Content-Type-Options":       "nosniff",
}

func newHandler(source Source, own hosts) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /events", newFeed(source))
	for path, file := range pageFiles {
		mux.HandleFunc("GET "+path, func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, page, file) })
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range commonHeaders {
			w.Header().Set(name, value)
		}
		if !own.include(r.Host) {
			http.Error(w, "The viewer does not answer to this name. Use its IP address, or give the name to -http.", http.StatusForbidden)
			return
		}
		mux.ServeHTTP(w, r)
	})
}
