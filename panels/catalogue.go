package panels

import (
	"embed"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"

	"epdfs/codec/fault"
	"epdfs/codec/words"
)

//go:embed catalogue
var catalogue embed.FS

const extension = ".panel"

// names lists the built-in models in order, without reading one.
var names = sync.OnceValue(func() (names []string) {
	entries, _ := catalogue.ReadDir("catalogue")
	for _, entry := range entries {
		if name, isPanel := strings.CutSuffix(entry.Name(), extension); isPanel {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
})

// builtIn holds a function for each name, which parses that model when it is first called.
var builtIn = sync.OnceValue(func() map[string]func() *Model {
	models := map[string]func() *Model{}
	for _, name := range names() {
		models[name] = sync.OnceValue(func() *Model { return must(parse(name+extension, expand(name+extension))) })
	}
	return models
})

// must is for the built-in files, all of which the tests read.
func must[T any](value T, err error) T {
	if err != nil {
		panic("panels: " + err.Error())
	}
	return value
}

// expand returns a built-in file with the shared text in place of each line "include NAME".
func expand(file string) string {
	var text strings.Builder
	for line := range strings.Lines(string(must(catalogue.ReadFile("catalogue/" + file)))) {
		if shared, includes := strings.CutPrefix(line, "include "); includes {
			line = expand(strings.TrimSpace(shared) + ".txt")
		}
		text.WriteString(line)
	}
	return text.String()
}

func modelsOf(names []string) (models []*Model) {
	for _, name := range names {
		models = append(models, builtIn()[name]())
	}
	return models
}

// All returns every built-in model, ordered by name. Callers must not change them.
func All() []*Model { return modelsOf(names()) }

// Inky returns the model of the display variant that an Inky board's EEPROM reports.
func Inky(variant uint8) (model *Model, known bool) {
	for _, name := range names() {
		if strings.HasPrefix(name, "inky_") && slices.Contains(builtIn()[name]().Board.Variants, variant) {
			return builtIn()[name](), true
		}
	}
	return nil, false
}

// Find returns the model of a name, in any case and as the vendor's demos spell
// it, or the model in the panel file at a path. The name of a glass or a board
// gives the model that drives it, with Alias set and that board's pins.
func Find(name string) (*Model, error) {
	model, _, err := find(name)
	return model, err
}

// File returns the text of a panel file that stands alone, for what Find takes.
func File(name string) (string, error) {
	model, text, err := find(name)
	if err == nil && text == "" {
		text = expand(model.Name + extension)
	}
	return text, err
}

// demoSpelling matches the name inside epd2in13_v4.py or epd_2in13_v4_test.c.
var demoSpelling = regexp.MustCompile(`(?s)^(?:epd_?)?(.*?)(?:_test)?(\.py|\.c)?$`)

// find also returns the text of the file, unless it is a built-in model's.
func find(name string) (*Model, string, error) {
	demo := demoSpelling.FindStringSubmatch(strings.ToLower(name))
	if model := builtIn()[demo[1]]; model != nil {
		return model(), "", nil
	}
	if alias, found := findAlias(demo[1]); found {
		return alias.parse(), alias.file(), nil
	}
	looksLikePath := strings.Contains(name, "/") || strings.EqualFold(filepath.Ext(name), extension)
	if info, err := os.Stat(name); !looksLikePath && (err != nil || info.IsDir() || demo[2] != "") {
		return nil, "", unknownModel(name, demo[1])
	}
	text, err := readFile(name)
	if err != nil {
		return nil, "", err
	}
	model, err := parse(name, text)
	if err != nil {
		return nil, "", err
	}
	model.Path, err = filepath.Abs(name)
	return model, text, err
}

// readFile never waits for a pipe, a device, or a file that only makes up its content as it is read.
func readFile(path string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", unreadable(path, err)
	case !info.Mode().IsRegular():
		return "", fault.Invalid.Errorf("%s is not a regular file, as a panel file must be", path)
	case info.Size() > maxFileBytes:
		return "", fault.TooLarge.Errorf("%s has %d bytes, and a panel file may have %d", path, info.Size(), maxFileBytes)
	}
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return "", unreadable(path, err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, info.Size()))
	if err != nil {
		return "", unreadable(path, err)
	}
	return words.Transcode(data), nil
}

func unreadable(path string, err error) error {
	if inner, wrapped := errors.AsType[*fs.PathError](err); wrapped {
		err = inner.Err
	}
	return fault.Invalid.Errorf("cannot read the panel file %.4096s: %s", path, err.Error())
}
