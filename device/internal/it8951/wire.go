package it8951

import (
	"encoding/binary"
	"slices"

	"epdfs/codec/fault"
	"epdfs/device/internal/bus"
	"epdfs/device/internal/protocol"
)

// A word is the unit of the protocol. It travels high byte first.
type word = uint16

func bytesOf(w word) []byte { return binary.BigEndian.AppendUint16(nil, w) }

// A preamble begins each transfer, and says what follows.
type preamble word

const (
	commandFollows preamble = 0x6000
	dataFollows    preamble = 0x0000
	replyFollows   preamble = 0x1000 // after a dummy word
)

type command word

const (
	run           command = 0x0001
	standBy       command = 0x0002
	sleep         command = 0x0003
	readRegister  command = 0x0010
	writeRegister command = 0x0011
	beginLoad     command = 0x0021
	endLoad       command = 0x0022
	display       command = 0x0034
	accessVCOM    command = 0x0039
	getDeviceInfo command = 0x0302
)

// The first argument of accessVCOM. Some firmware takes a 2 for an order to write its flash.
const (
	getVCOM word = 0
	setVCOM word = 1
)

type register word

const (
	packedWrites register = 0x0004 // 1 allows several words after one preamble
	addressLow   register = 0x0208
	addressHigh  register = 0x020a
	enginesBusy  register = 0x1224 // not zero while a refresh runs, which HRDY does not show
)

const (
	wordSize    = 2
	replyOffset = 2 * wordSize
	// longestTransfer is within what every SPI controller's DMA takes at once.
	longestTransfer = 32 << 10
)

// A wire carries words. Each transfer has its own preamble, so it is all the
// same whether the kernel or the host drives chip select.
type wire struct {
	*protocol.Link
	transfer []byte // reused
}

// room is the number of bytes that a transfer can carry after its header, in whole words.
func (w *wire) room(header int) int {
	limit := w.Bus.MaxTransfer()
	if limit < replyOffset+wordSize {
		w.Fail(fault.Unsupported.Errorf("spidev takes %d bytes at a time, too few for one word of a reply: raise spidev.bufsiz", limit))
		return wordSize
	}
	return (min(limit, longestTransfer) - header) &^ 1
}

// begin waits until the controller listens, and returns the start of a transfer.
func (w *wire) begin(p preamble) []byte {
	if w.Busy() {
		w.AwaitIdle("a command: the IT8951 holds its HRDY pin")
	}
	return binary.BigEndian.AppendUint16(w.transfer[:0], word(p))
}

// writePixels is all that goes at the full clock.
func (w *wire) writePixels(pixels []byte) {
	for part := range slices.Chunk(pixels, w.room(wordSize)) {
		w.transfer = append(w.begin(dataFollows), part...)
		w.Try("writing to the IT8951", func() error { return w.Bus.Write(bus.Low, w.transfer) })
	}
}

// exchange goes at the slow clock. Within a transfer HRDY cannot be heeded
// after the preamble, so the firmware gets its time as in the proven drivers that do the same.
func (w *wire) exchange(step string, p preamble, data []byte) (in []byte) {
	duplex, ok := w.Bus.(bus.Duplex)
	if !ok {
		w.Fail(fault.Unsupported.Errorf("the IT8951 answers on MISO, which this bus lacks"))
	}
	w.transfer = append(w.begin(p), data...)
	in = make([]byte, len(w.transfer))
	if w.Try(step, func() error { return duplex.Exchange(w.transfer, in) }); w.Failed() {
		clear(in)
	}
	return in
}

func (w *wire) writeWord(p preamble, value word) {
	w.exchange("writing to the IT8951", p, bytesOf(value))
}

// send gives each argument a transfer, so that HRDY is heeded between them.
func (w *wire) send(c command, arguments ...word) {
	w.writeWord(commandFollows, word(c))
	for _, argument := range arguments {
		w.writeWord(dataFollows, argument)
	}
}

// receive returns the next n words of a reply, which are zero after a failure.
func (w *wire) receive(n int) []word {
	reply := make([]word, n)
	for part := range slices.Chunk(reply, w.room(replyOffset)/wordSize) {
		in := w.exchange("reading from the IT8951", replyFollows, make([]byte, wordSize+wordSize*len(part)))
		for i := range part {
			part[i] = binary.BigEndian.Uint16(in[replyOffset+wordSize*i:])
		}
	}
	return reply
}

func (w *wire) ask(c command, argument word) word {
	w.send(c, argument)
	return w.receive(1)[0]
}

func (w *wire) get(r register) word { return w.ask(readRegister, word(r)) }

func (w *wire) set(r register, value word) { w.send(writeRegister, word(r), value) }
