package sim

import "epdfs/device/internal/bus"

const (
	maxTransfer = 4096 // as spidev's default buffer
	floating    = 0xff // what a data line reads when nothing drives it
)

// MaxTransfer returns the most bytes that one transfer carries.
func (p *Panel) MaxTransfer() int { return maxTransfer }

// Write delivers one SPI transfer to the controller.
func (p *Panel) Write(dc bus.Level, data []byte) error {
	p.lock()
	defer p.unlock()
	if err := p.transfer(len(data)); err != nil {
		return err
	}
	switch {
	case p.spiIsCut():
	case p.options.NineBit:
		p.receiveWords(data)
	case p.spec.firstByte:
		p.receiveFrame(data)
	default:
		p.receive(dc, data)
	}
	return nil
}

// Selects returns the chips that the panel has.
func (p *Panel) Selects() bus.Chips {
	if p.spec.twoChips {
		return bus.ChipA | bus.ChipB
	}
	return bus.ChipA
}

// Select holds chips selected across transfers.
func (p *Panel) Select(chips bus.Chips) error {
	p.lock()
	defer p.unlock()
	if chips &= p.Selects(); chips != p.selected {
		p.selected, p.inFrame = chips, false
	}
	return nil
}

// receiveFrame takes the first byte after a select for the command.
func (p *Panel) receiveFrame(data []byte) {
	if !p.inFrame && len(data) > 0 {
		p.receiveCommand(data[0])
		data, p.inFrame = data[1:], p.selected != 0
	}
	p.receiveData(data)
}

// Query sends a command and reads its reply. Bytes that the controller does
// not supply read as ff.
func (p *Panel) Query(command byte, reply []byte) error {
	p.lock()
	defer p.unlock()
	if err := p.transfer(len(reply)); err != nil {
		return err
	}
	p.counters.WireBytes++
	for i := range reply {
		reply[i] = floating
	}
	if !p.spiIsCut() {
		p.receiveCommand(command)
		p.answer(reply)
	}
	return nil
}

func (p *Panel) spiIsCut() bool { return p.monitor.Has(Unplugged) || p.monitor.Has(NoSPI) }

// transfer counts a transfer of n bytes, unless the port refuses it.
func (p *Panel) transfer(n int) error {
	if err := p.monitor.Transfer(n, maxTransfer); err != nil {
		return err
	}
	p.counters.Transfers++
	p.counters.WireBytes += n
	return nil
}

func (p *Panel) receive(dc bus.Level, data []byte) {
	if dc == bus.High {
		p.receiveData(data)
		return
	}
	for _, op := range data {
		p.receiveCommand(op)
	}
}

// receiveWords unpacks 9-bit words, each a D/C bit and then a byte. Bits left
// over are lost when chip select rises.
func (p *Panel) receiveWords(stream []byte) {
	run := make([]byte, 0, len(stream))
	for bit := 0; bit+9 <= 8*len(stream); bit += 9 {
		word := (uint16(stream[bit/8])<<8 | uint16(stream[bit/8+1])) >> (7 - bit%8)
		if word&0x100 != 0 {
			run = append(run, byte(word))
			continue
		}
		p.receiveData(run)
		run = run[:0]
		p.receiveCommand(byte(word))
	}
	p.receiveData(run)
}
