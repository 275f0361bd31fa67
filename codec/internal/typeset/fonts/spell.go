package fonts

import (
	"slices"
	"strings"

	"epdfs/codec/fault"
	"epdfs/codec/words"
)

// installHint names the folder that is read whoever runs the daemon.
const installHint = "install the font in /usr/local/share/fonts"

// Spell returns the name of an installed family as the font spells it, or an
// error that offers the nearest.
func (s *Session) Spell(name string) (string, error) {
	const longestName, mostOffered = 128, 3
	if strings.Contains(name, "/") || len(name) > longestName || folded(name) == "" {
		return "", fault.Invalid.Errorf("%.64q is not a family name: %s, and give the name that fc-list shows", name, installHint)
	}
	if f, spelled := s.Face(name); f != nil {
		return spelled, nil
	}
	spellings := map[string]string{}
	var known, containing []string
	for _, spelled := range s.library.families() {
		if family := folded(spelled); spellings[family] == "" {
			spellings[family], known = spelled, append(known, family)
			if strings.Contains(family, folded(name)) {
				containing = append(containing, family)
			}
		}
	}
	switch {
	case len(known) == 0:
		return "", fault.Invalid.Errorf("unknown face %.64q: no font is installed, so use default, or %s", name, installHint)
	case spellings[folded(name)] != "":
		return "", fault.Invalid.Errorf("the font of face %.64q cannot be read: install it again", name)
	case len(containing) == 0:
		containing = words.Nearest(folded(name), known)
	}
	slices.SortStableFunc(containing, func(a, b string) int { return len(a) - len(b) })
	offered := containing[:min(len(containing), mostOffered)]
	for i, family := range offered {
		offered[i] = spellings[family]
	}
	return "", fault.Invalid.Errorf("unknown face %.64q: did you mean %s? If not, %s", name, words.List(offered, "or"), installHint)
}

func (l *Library) families() (names []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, i := range l.all {
		names = append(names, i.names[0])
	}
	return names
}
