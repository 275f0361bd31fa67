package tests

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// A soakPanel has a few pictures, and must never hold anything else.
type soakPanel struct {
	dir      string
	pictures [][]byte
	whole    []string // as epdfs encodes each of them, the terminal and white, with and without the small windows
}

func (p *soakPanel) write(name, content string) error {
	return os.WriteFile(filepath.Join(p.dir, name), []byte(content), 0)
}

// command accepts the errors that another client's injected fault may cause.
func (p *soakPanel) command(line string) error {
	if err := p.write("ctl", line+"\n"); !errors.Is(err, syscall.EIO) && !errors.Is(err, syscall.ETIMEDOUT) {
		return err
	}
	return nil
}

func (p *soakPanel) holdsAWholePicture(name string) error {
	content, err := os.ReadFile(filepath.Join(p.dir, name))
	if err == nil && !slices.Contains(p.whole, string(content)) {
		return fmt.Errorf("%s/%s is a mixed frame", p.dir, name)
	}
	return err
}

// writePieces uses one handle for all of them.
func (p *soakPanel) writePieces(name string, flags int, pieces []piece) error {
	file, err := os.OpenFile(filepath.Join(p.dir, name), os.O_WRONLY|flags, 0)
	if err != nil {
		return err
	}
	for _, next := range pieces {
		if err == nil {
			_, err = syscall.Pwrite(int(file.Fd()), []byte(next.data), int64(next.offset))
		}
	}
	return errors.Join(err, file.Close())
}

func inBlocks(content []byte, size int) (pieces []piece) {
	for block := range slices.Chunk(content, size) {
		pieces = append(pieces, piece{len(pieces) * size, string(block)})
	}
	return pieces
}

func (p *soakPanel) copyInBlocks(name string, picture []byte, size int) error {
	return p.writePieces(name, os.O_TRUNC, inBlocks(picture, size))
}

// showSlides writes picture after picture to one handle.
func (p *soakPanel) showSlides(random *rand.Rand) error {
	var pieces []piece
	for range 3 {
		pieces = append(pieces, inPieces(p.pictures[random.IntN(len(p.pictures))])...)
	}
	return p.writePieces("image.png", 0, pieces)
}

// redraw leaves the same screen after each of its writes. A hundred pass the limit of a text.
func (p *soakPanel) redraw(flags, writes int) error {
	screen := "\x1b[H\x1b[2JCopying\n" + strings.Repeat("\r 50%", 200) + "\r100%"
	return p.writePieces("text", flags, inBlocks([]byte(strings.Repeat(screen, writes)), len(screen)))
}

func (p *soakPanel) dieHalfway(picture []byte) error {
	writer := exec.Command("sh", "-c", `exec 3> "$0/image.png"; cat >&3; kill -KILL $$`, p.dir)
	writer.Stdin = strings.NewReader(string(picture[:len(picture)/2]))
	if err := writer.Run(); writer.ProcessState == nil || writer.ProcessState.Exited() {
		return fmt.Errorf("the writer was not killed: %w", err)
	}
	return nil
}

// soakWindows are one as large as the canvas, and two small ones that do not meet.
var soakWindows = []string{"win/wide", "win/corner", "win/badge"}

func (p *soakPanel) makeWindow(name string) error {
	return os.MkdirAll(filepath.Join(p.dir, name), 0o700)
}

func (p *soakPanel) showCorner() error {
	return cmp.Or(p.makeWindow("win/corner"), p.write("win/corner/ctl", "area 0 0 9 9\nclear\nraise\n"))
}

// showBadge opens text before ctl, so that it cannot write to a window that was made anew in between.
func (p *soakPanel) showBadge() error {
	if err := p.makeWindow("win/badge"); err != nil {
		return err
	}
	text, err := os.OpenFile(filepath.Join(p.dir, "win/badge/text"), os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if err = p.write("win/badge/ctl", "area 11 3 30 20\ntransparent on\nraise\n"); err == nil {
		_, err = text.WriteString("21")
	}
	return errors.Join(err, text.Close())
}

func (p *soakPanel) removeWindows(t testing.TB) {
	for _, name := range soakWindows {
		must(t, os.RemoveAll(filepath.Join(p.dir, name)))
	}
}

// useWindow shares its windows with the other clients, who may remove them at any moment.
func (p *soakPanel) useWindow(random *rand.Rand, picture []byte) (err error) {
	switch random.IntN(8) {
	case 0, 1:
		err = cmp.Or(p.makeWindow("win/wide"), p.copyInBlocks("win/wide/image.png", picture, len(picture)/2))
	case 2:
		err = p.showCorner()
	case 3:
		err = p.showBadge()
	case 4:
		err = p.write("win/wide/ctl", "raise\nrefresh nowait\n")
	default:
		err = syscall.Rmdir(filepath.Join(p.dir, soakWindows[random.IntN(len(soakWindows))]))
	}
	if slices.ContainsFunc([]error{syscall.EEXIST, syscall.ENOENT, syscall.ENODEV}, func(lost error) bool { return errors.Is(err, lost) }) {
		return nil
	}
	return err
}

func (p *soakPanel) operate(random *rand.Rand) error {
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	picture := p.pictures[random.IntN(len(p.pictures))]
	switch percent := random.IntN(100); {
	case percent < 15:
		return p.useWindow(random, picture)
	case percent < 17:
		return p.redraw([]int{os.O_TRUNC, os.O_APPEND}[random.IntN(2)], []int{1, 2, 3, 100}[random.IntN(4)])
	case percent < 20:
		return p.showSlides(random)
	case percent < 30:
		return p.copyInBlocks("image.png", picture, len(picture)/(1+random.IntN(5)))
	case percent < 55:
		return p.command(pick("refresh", "refresh partial", "refresh fast", "refresh nowait", "refresh partial nowait", "wait", "sleep", "reset"))
	case percent < 80:
		return p.holdsAWholePicture(pick("image.png", "screen.png"))
	case percent < 95:
		_, err := os.ReadFile(filepath.Join(p.dir, pick("status", "error", "temperature", "ctl")))
		return err
	case percent < 99:
		return errors.Join(p.write("sim/ctl", pick("stuck", "eio", "unplugged")), p.command("refresh full"), p.write("sim/ctl", "ok"))
	}
	return p.dieHalfway(picture)
}

// learn notes how the panel's own picture looks under each choice of the small windows.
func (p *soakPanel) learn(t testing.TB) {
	note := func(err error) {
		must(t, err)
		p.whole = append(p.whole, read(t, p.dir, "image.png"))
	}
	note(nil)
	note(p.showCorner())
	note(p.showBadge())
	note(syscall.Rmdir(filepath.Join(p.dir, "win/corner")))
	p.removeWindows(t)
}

func newSoakPanel(t testing.TB, dir string, first *soakPanel) *soakPanel {
	if first != nil {
		return &soakPanel{dir, first.pictures, first.whole}
	}
	p := &soakPanel{dir: dir}
	p.learn(t)
	blank, err := png.Decode(strings.NewReader(p.whole[0])) // it has the size and the inks
	must(t, err)
	for seed := range uint64(3) {
		grain, random := image.NewPaletted(blank.Bounds(), blank.ColorModel().(color.Palette)), rand.New(rand.NewPCG(seed, 0))
		inks := []int{2, 2, len(grain.Palette)}[seed] // so that greys and colours come and go
		for i := range grain.Pix {
			grain.Pix[i] = uint8(random.IntN(inks))
		}
		p.pictures = append(p.pictures, encode(grain))
		must(t, p.write("image.png", string(p.pictures[seed])))
		p.learn(t)
	}
	must(t, p.redraw(os.O_TRUNC, 1))
	p.learn(t)
	return p
}

// settle checks the glass, and leaves the panel in the same state every time.
func (p *soakPanel) settle(t testing.TB) {
	must(t, p.write("ctl", "refresh full\n"))
	if read(t, p.dir, "sim/glass.png") != read(t, p.dir, "image.png") {
		t.Errorf("%s: the glass is not the staged frame", p.dir)
	}
	p.removeWindows(t)
	must(t, errors.Join(p.write("image.png", string(p.pictures[0])), p.write("ctl", "refresh full\nsleep\n")))
}
