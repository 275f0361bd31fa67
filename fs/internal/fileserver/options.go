package fileserver

import "log/slog"

// Options describe a server.
type Options struct {
	// Group is the name or number of the group whose members may use the files.
	// Without one they are the mounting user's alone.
	Group  string
	Log    *slog.Logger
	Advice Advice
}

// Advice completes the reasons for refusals: what should a client do instead?
type Advice struct {
	ReadOnly string // of writing to a file that has no Writer
	Create   string // of making a file where there are no scratch files
	Mkdir    string
	Rmdir    string
}
