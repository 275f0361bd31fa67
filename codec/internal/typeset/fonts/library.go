package fonts

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// mostOpen is how many installed fonts stay open between sessions.
const mostOpen = 12

// A Library is the installed fonts. It reads no folder until one is wanted, and
// writes nothing. The zero value is ready.
type Library struct {
	mu          sync.Mutex // held for one search
	lastSession sessionID
	listing     listing
	byFile      map[string][]*installedFont
	all         []*installedFont // the best for filling in come first
	fallbacks   []*installedFont // of those, one of each family and file
}

// A Session is one text's use of the library. It looks once at whether the
// installed fonts have changed. It is for one goroutine.
type Session struct {
	library *Library
	id      sessionID // 0 until it has searched
	scanned bool
}

type sessionID uint64

// Session begins one, which waits for no other unless it needs an installed font.
func (l *Library) Session() *Session { return &Session{library: l} }

// Close drops the fonts that have not been wanted for longest.
func (s *Session) Close() {
	if s.id == 0 {
		return
	}
	l := s.library
	l.mu.Lock()
	defer l.mu.Unlock()
	open := slices.DeleteFunc(slices.Clone(l.all), func(i *installedFont) bool { return i.font == nil })
	slices.SortFunc(open, func(a, b *installedFont) int { return cmp.Compare(b.used, a.used) })
	for _, i := range open[min(len(open), mostOpen):] {
		i.font = nil
	}
}

// search looks among the fonts that are known, if their folders and the open
// ones are unchanged. Only if that fails does it look at every file.
func (s *Session) search(find func(*Library) *Font) *Font {
	l := s.library
	l.mu.Lock()
	defer l.mu.Unlock()
	if s.id == 0 {
		l.lastSession++
		s.id = l.lastSession
		s.scanned = l.listing.outdated() || slices.ContainsFunc(l.all, func(i *installedFont) bool { return i.font != nil && i.file.changed() })
		if s.scanned {
			l.scan()
		}
	}
	if f := find(l); f != nil || s.scanned {
		return f
	}
	s.scanned = true
	l.scan()
	return find(l)
}

func (l *Library) scan() {
	l.listing = listFolders()
	before := l.byFile
	l.byFile, l.all, l.fallbacks = map[string][]*installedFont{}, nil, nil
	for _, file := range l.listing.files {
		found := before[file.path]
		if len(found) == 0 || !found[0].file.equal(file) {
			found, _ = describe(file) // a damaged file holds no fonts
		}
		l.byFile[file.path], l.all = found, append(l.all, found...)
	}
	slices.SortStableFunc(l.all, func(a, b *installedFont) int {
		return cmp.Or(cmp.Compare(rank(a.names[0]), rank(b.names[0])), cmp.Compare(a.styleDistance, b.styleDistance))
	})
	seen := map[string]bool{}
	for _, i := range l.all {
		if !seen[i.names[0]] && !seen[i.file.path] {
			l.fallbacks = append(l.fallbacks, i)
		}
		seen[i.names[0]], seen[i.file.path] = true, true
	}
}

// preferred orders families by how their names begin; "" stands for all the others.
var preferred = []string{"Noto Emoji", "Noto Sans CJK", "WenQuanYi", "Droid Sans", "Noto Sans", "Symbola", "Noto", "", "Unifont"}

func rank(family string) int {
	if i := slices.IndexFunc(preferred, func(start string) bool { return start != "" && strings.HasPrefix(family, start) }); i >= 0 {
		return i
	}
	return slices.Index(preferred, "")
}

// Covering returns the best installed font that has all of text, or nil.
func (s *Session) Covering(text []rune) *Font {
	return s.search(func(l *Library) *Font {
		for _, i := range l.fallbacks {
			if i.lists(text, s.id) {
				if f := i.open(s.id); f != nil && f.HasAll(text) {
					return f
				}
			}
		}
		return nil
	})
}

// Face returns the regular font of a family, and the name as the font spells
// it; or nil. Case and spaces do not matter.
func (s *Session) Face(name string) (_ *Font, spelled string) {
	name = folded(name)
	f := s.search(func(l *Library) *Font {
		for kind := range len(installedFont{}.names) {
			for _, i := range l.all {
				if spelled = i.names[kind]; folded(spelled) == name && i.open(s.id) != nil {
					return i.font
				}
			}
		}
		return nil
	})
	return f, spelled
}

func folded(name string) string { return strings.ToLower(strings.ReplaceAll(name, " ", "")) }
