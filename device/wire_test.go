package device

import (
	"bytes"
	"fmt"
	"image"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"epdfs/codec/frames"
	"epdfs/codec/inks"
	"epdfs/panels"
)

// fewRows is the height to which glass is cut where the commands do not depend on it.
const fewRows = 6

// TestEveryModelSendsItsBytes holds what goes on the wire to testdata/wire.txt.
func TestEveryModelSendsItsBytes(t *testing.T) {
	var got []*transcript
	for _, model := range panels.All() {
		got = append(got, recordModel(t, model))
	}
	compareWithGolden(t, "testdata/wire.txt", got)
}

func recordModel(t *testing.T, model *panels.Model) *transcript {
	record, rows := newTranscript(model.Name), fewRows
	if hasRegisterDriver(model) { // which works out addresses
		rows = model.Glass.Height
	}
	recordFacts(record, model)
	synctest.Test(t, func(t *testing.T) {
		tapPanel(t, record, model.Name+",read=off", rows, (*tappedPanel).recordModes)
		tapPanel(t, record, model.Name+",read=off", fewRows, (*tappedPanel).recordOverrides)
		if model.Controller.Reads.Status {
			tapPanel(t, record, model.Name+",read=on", fewRows, (*tappedPanel).recordReads)
		}
	})
	return record
}

func hasRegisterDriver(m *panels.Model) bool {
	return !m.Sequenced() && m.Controller.Family != panels.IT8951
}

// recordFacts notes what decides how the bytes travel. Pauses are the file's, and not measured.
func recordFacts(record *transcript, m *panels.Model) {
	idle := map[bool]string{false: "low", true: "high"}[m.Controller.IdleHigh]
	facts := []string{fmt.Sprintf("%dx%d", m.Glass.Width, m.Glass.Height), fmt.Sprint(m.Clock(), " of ", m.Controller.MaxClock), "idle " + idle}
	if m.Board.Pins != nil || m.Board.Selects != nil {
		facts = append(facts, fmt.Sprint("pins ", m.Pins(), m.Board.Selects))
	}
	if scale := m.Controller.VCOM; scale.Step != 0 {
		facts = append(facts, fmt.Sprintf("vcom %02x to %02x", scale.First, scale.Last))
	}
	if span := m.Controller.VCOMSpan; span.Strongest != 0 {
		facts = append(facts, fmt.Sprint("vcom ", span.Weakest, " to ", span.Strongest))
	}
	record.add("facts", facts)
	if !m.Sequenced() {
		return
	}
	for _, mode := range m.Modes() {
		record.add("waits of "+string(mode), waitsOf(m, m.Programs[mode].Steps))
	}
	record.add("waits of sleep", waitsOf(m, m.Sleep))
}

// waitsOf lists the pauses of a sequence, each group after the opcode that it follows.
func waitsOf(m *panels.Model, steps panels.Sequence) (groups []string) {
	group := []string{"start"}
	for _, step := range append(slices.Clip(steps), panels.Step{Action: panels.StepCommand}) {
		switch step.Action {
		case panels.StepReset:
			group = append(group, "reset", step.Duration.String())
		case panels.StepWait:
			group = append(group, step.Duration.String())
		case panels.StepUntil:
			group = append(group, map[bool]string{true: "idle", false: "busy"}[step.High == m.Controller.IdleHigh])
		case panels.StepAgain:
		default:
			if len(group) > 1 {
				groups = append(groups, strings.Join(group, " "))
			}
			group = []string{step.Op.String()}
		}
	}
	return groups
}

// A tappedPanel is a simulated panel whose wires are recorded.
type tappedPanel struct {
	*Panel
	t      *testing.T
	tap    *wireTap
	record *transcript
}

func tapPanel(t *testing.T, record *transcript, text string, rows int, use func(*tappedPanel)) {
	p := &tappedPanel{t: t, record: record}
	spec, err := ParseSpec(text+",rotate=0,autosleep=off,fullevery=0", true)
	p.must(err)
	spec.model = reduced(spec.model, rows)
	simulator, err := newSimulator(spec)
	p.must(err)
	p.tap = &wireTap{Bus: simulator.panel, model: spec.model}
	p.Panel = start(spec, Options{}, p.tap)
	defer func() { p.must(p.Close()) }()
	use(p)
}

// reduced copies a model with fewer rows and shorter refreshes, since polling BUSY costs time even on a fake clock.
func reduced(model *panels.Model, rows int) *panels.Model {
	small := new(*model)
	if small.Glass.Height = rows; hasRegisterDriver(model) { // its simulator times the waveform
		return small
	}
	small.Programs = maps.Clone(model.Programs)
	for mode, program := range small.Programs {
		program.Takes = min(program.Takes, 50*time.Millisecond)
		small.Programs[mode] = program
	}
	return small
}

func (p *tappedPanel) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatalf("%s: %v", p.record.model, err)
	}
}

// note records what was sent since the last note, with what the panel does straight afterwards.
func (p *tappedPanel) note(title string, err error) {
	p.t.Helper()
	p.must(err)
	time.Sleep(500 * time.Millisecond)
	synctest.Wait()
	p.record.add(title, p.tap.take())
}

func (p *tappedPanel) refresh(title string, mode panels.Mode) {
	p.t.Helper()
	p.note(title, p.Refresh(p.t.Context(), mode))
}

// stageInks stages a picture that begins with each of the inks in turn, and goes on at random.
func (p *tappedPanel) stageInks(list []inks.Ink) {
	g, random := p.model.Frames(), rand.NewPCG(1, 2)
	canvas := frames.NewCanvas(g, frames.Rotate0)
	// A prime length, so that no two rows are alike.
	pattern := make([]uint8, 1021)
	for i := range pattern {
		pattern[i] = uint8(list[random.Uint64()%uint64(len(list))])
	}
	for i, ink := range list {
		pattern[i] = uint8(ink)
	}
	for part := range slices.Chunk(canvas.Pix, len(pattern)) {
		copy(part, pattern)
	}
	p.must(p.StagePicture(frames.Pack(canvas, g, frames.Layout{}).PNG(frames.Rotate0)))
}

// invert changes the eight pixels from each of some points.
func (p *tappedPanel) invert(points ...image.Point) {
	plane := p.model.Glass.Palette.Planes()[0]
	before := bytes.Clone(p.Staged().Frame().Plane(plane))
	for _, at := range points {
		offset := at.Y*p.model.Glass.Stride() + at.X/8
		p.must(p.Patch(plane, int64(offset), []byte{^before[offset]}))
	}
}

func (p *tappedPanel) recordModes() {
	m, ctx := p.model, p.t.Context()
	if m.Greys != 0 && !m.Has(panels.Grey) {
		p.stageInks(m.Frames().Palette.Inks())
	} else {
		p.stageInks(m.Glass.Palette.Inks())
	}
	p.refresh("full", panels.Full)
	p.note("sleep", p.Sleep(ctx))
	if m.Has(panels.Fast) {
		p.refresh("fast", panels.Fast)
	}
	if m.Has(panels.Partial) {
		if !m.Sequenced() { // some cannot begin with a partial refresh
			p.refresh("full again", panels.Full)
		}
		size := m.Glass.Bounds().Size()
		p.invert(size.Div(2))
		p.refresh("partial", panels.Partial)
		p.invert(image.Pt(0, 0), size.Sub(image.Pt(1, 1)))
		p.refresh("partial of two corners", panels.Partial)
		p.note("sleep after partial", p.Sleep(ctx))
		p.invert(size.Div(2))
		p.refresh("partial after sleep", panels.Partial)
	}
	if m.Has(panels.Grey) {
		p.must(p.Set("greys", "4"))
		p.stageInks(m.Frames().Palette.Inks())
		p.refresh("grey", panels.Full)
	}
}

// recordOverrides shows white, so that the planes add nothing to the record.
func (p *tappedPanel) recordOverrides() {
	c := p.model.Controller
	for _, border := range slices.Sorted(maps.Keys(c.Borders[p.model.Glass.Palette])) {
		if border == panels.BorderRed && !p.model.Glass.Palette.Has(inks.Red) {
			continue
		}
		p.must(p.Set("border", string(border)))
		p.refresh("border "+string(border), panels.Full)
		p.must(p.Set("border", "default"))
	}
	if c.VCOM.Step != 0 || c.VCOMSpan.Strongest != 0 {
		p.must(p.SetVCOM("-2"))
		p.refresh("vcom -2", panels.Full)
		p.must(p.SetVCOM("default"))
	}
	if c.Temperature != 0 {
		p.must(p.SetTemperature("21.5"))
		p.refresh("temperature 21.5", panels.Full)
	}
}

func (p *tappedPanel) recordReads() {
	ctx := p.t.Context()
	p.note("selftest", p.SelfTest(ctx))
	p.SampleVCOM(ctx)
	p.note("reading vcom", nil)
}
