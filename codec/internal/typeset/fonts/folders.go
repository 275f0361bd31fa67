package fonts

import (
	"cmp"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// fontFolders are those of the XDG Base Directory Specification, and ~/.fonts.
func fontFolders() []string {
	home := fontsHome()
	folders := []string{filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local/share")), "fonts")}
	for _, dir := range filepath.SplitList(cmp.Or(os.Getenv("XDG_DATA_DIRS"), "/usr/local/share:/usr/share")) {
		folders = append(folders, filepath.Join(dir, "fonts"))
	}
	folders = append(folders, filepath.Join(home, ".fonts"))
	return slices.DeleteFunc(folders, func(dir string) bool { return !filepath.IsAbs(dir) })
}

// fontsHome is HOME, unless that is root's: a daemon run as root serves other users, who cannot
// see root's fonts. It is then the home of the user who ran sudo, or "".
func fontsHome() string {
	for _, home := range []string{os.Getenv("HOME"), sudoersHome()} {
		if home != "" && filepath.Clean(home) != superusersHome() {
			return home
		}
	}
	return ""
}

var (
	superusersHome = sync.OnceValue(func() string { return homeOf("0") })
	sudoersHome    = sync.OnceValue(func() string { return homeOf(os.Getenv("SUDO_UID")) })
)

// homeOf is "" unless the process is root's.
func homeOf(uid string) string {
	if uid == "" || os.Geteuid() != 0 {
		return ""
	}
	account, err := user.LookupId(uid)
	if err != nil {
		return ""
	}
	return filepath.Clean(account.HomeDir)
}

// A fileState is what a path held when it was looked at.
type fileState struct {
	path string
	info fs.FileInfo // nil if nothing was there
}

func stateOf(path string) fileState {
	info, _ := os.Stat(path)
	return fileState{path, info}
}

func (s fileState) equal(other fileState) bool {
	a, b := s.info, other.info
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

func (s fileState) changed() bool { return !s.equal(stateOf(s.path)) }

// A listing is the font files that there are, and the folders that were searched.
type listing struct {
	roots          []string
	folders, files []fileState
}

func listFolders() listing {
	s := listing{roots: fontFolders()}
	for _, root := range s.roots {
		s.enter(stateOf(root))
	}
	return s
}

// enter follows links, but not into a folder that it has seen.
func (s *listing) enter(folder fileState) {
	if folder.info != nil && slices.ContainsFunc(s.folders, func(seen fileState) bool { return os.SameFile(seen.info, folder.info) }) {
		return
	}
	s.folders = append(s.folders, folder)
	entries, _ := os.ReadDir(folder.path) // what cannot be read holds no fonts
	for _, entry := range entries {
		isFont := slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(entry.Name())))
		if !isFont && entry.Type().IsRegular() {
			continue
		}
		switch found := stateOf(filepath.Join(folder.path, entry.Name())); {
		case found.info == nil:
		case found.info.IsDir():
			s.enter(found)
		case isFont && found.info.Mode().IsRegular():
			s.files = append(s.files, found)
		}
	}
}

func (s listing) outdated() bool {
	return !slices.Equal(s.roots, fontFolders()) || slices.ContainsFunc(s.folders, fileState.changed)
}
