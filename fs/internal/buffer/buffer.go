// Package buffer holds what clients write, within a budget that they all share.
package buffer

import (
	"cmp"
	"slices"
	"sync/atomic"

	"golang.org/x/sys/unix"

	"epdfs/codec/fault"
)

// The limits, in bytes.
const (
	MaxFile  = 64 << 20
	MaxTotal = 128 << 20
)

const (
	// Above largeSize a buffer is mapped outside Go's heap. It then grows without
	// leaving copies behind, and goes back to the system the moment it is freed.
	largeSize  = 4 << 10
	maxExtents = 1024
)

// A Budget counts the bytes in its buffers.
type Budget struct{ used atomic.Int64 }

// Available is what remains of the budget.
func (b *Budget) Available() int64 { return max(MaxTotal-b.used.Load(), 0) }

// Take counts n more bytes, unless they are too many.
func (b *Budget) Take(n int64) error {
	if b.used.Add(n) > MaxTotal {
		b.Give(n)
		return fault.TooLarge.Errorf("open files and scratch files together are over the limit of %d MiB: close or remove some", MaxTotal>>20)
	}
	return nil
}

// Give stops counting n bytes.
func (b *Budget) Give(n int64) { b.used.Add(-n) }

// New returns an empty buffer, which must be freed with Free.
func (b *Budget) New() *Buffer { return &Buffer{budget: b} }

// A Buffer is a file in memory that may be written in any order.
type Buffer struct {
	budget     *Budget
	data       []byte
	mapped     bool
	contiguous int      // the length up to the first gap
	extents    []extent // what is written beyond it, in order
}

type extent struct{ start, end int }

// Bytes returns the content, with zeros in the gaps. It is valid until the next change.
func (b *Buffer) Bytes() []byte { return b.data }

// Contiguous returns the content up to the first gap. It is valid until the next change.
func (b *Buffer) Contiguous() []byte { return b.data[:b.contiguous] }

// CloseGaps takes the gaps for the holes of a sparse file.
func (b *Buffer) CloseGaps() { b.contiguous, b.extents = len(b.data), nil }

func checkSize(size int64) error {
	if size < 0 || size > MaxFile {
		return fault.TooLarge.Errorf("the file is over the limit of %d MiB: make it smaller first", MaxFile>>20)
	}
	return nil
}

// WriteAt stores data at an offset.
func (b *Buffer) WriteAt(data []byte, offset int64) error {
	end := offset + int64(len(data))
	if err := b.grow(end); err != nil {
		return err
	}
	if len(b.extents) >= maxExtents {
		return fault.TooLarge.Errorf("the file is being written in over %d separate pieces: write it in order", maxExtents)
	}
	copy(b.data[offset:], data)
	written := extent{int(offset), int(end)}
	i, _ := slices.BinarySearchFunc(b.extents, written.start, func(s extent, start int) int { return cmp.Compare(s.start, start) })
	if i > 0 && b.extents[i-1].end >= written.start {
		b.extents[i-1].end = max(b.extents[i-1].end, written.end)
	} else {
		b.extents = slices.Insert(b.extents, i, written)
	}
	for len(b.extents) > 0 && b.extents[0].start <= b.contiguous {
		b.contiguous = max(b.contiguous, b.extents[0].end)
		b.extents = slices.Delete(b.extents, 0, 1)
	}
	return nil
}

// Truncate sets the size. What it adds is a gap.
func (b *Buffer) Truncate(size int64) error {
	if size > int64(len(b.data)) {
		return b.grow(size)
	}
	b.budget.Give(int64(len(b.data)) - size)
	b.contiguous = min(b.contiguous, int(size))
	b.extents = slices.DeleteFunc(b.extents, func(e extent) bool { return e.start >= int(size) })
	for i := range b.extents {
		b.extents[i].end = min(b.extents[i].end, int(size))
	}
	if size > 0 {
		b.dropTail(int(size))
		return nil
	}
	old, mapped := b.data[:cap(b.data)], b.mapped
	b.data, b.mapped = nil, false
	if mapped {
		return unix.Munmap(old)
	}
	return nil
}

// Free empties the buffer, which stays usable.
func (b *Buffer) Free() { _ = b.Truncate(0) } // unmapping fails only for what was not mapped

// dropTail leaves zeros after size. It unmaps the whole pages there, or
// truncated files could use up the addresses of a 32-bit machine.
func (b *Buffer) dropTail(size int) {
	page := unix.Getpagesize()
	if capacity := (size + page - 1) / page * page; b.mapped && capacity < cap(b.data) {
		// Linux never moves it. Without the flag, QEMU 7 unmaps what lies after it too.
		if kept, err := unix.Mremap(b.data[:cap(b.data)], capacity, unix.MREMAP_MAYMOVE); err == nil {
			b.data = kept[:min(len(b.data), capacity)]
		}
	}
	clear(b.data[size:])
	b.data = b.data[:size]
}

func (b *Buffer) grow(size int64) error {
	if err := checkSize(size); err != nil {
		return err
	}
	more := size - int64(len(b.data))
	if more <= 0 {
		return nil
	}
	if err := b.budget.Take(more); err != nil {
		return err
	}
	if int(size) > cap(b.data) {
		if err := b.reserve(int(min(max(size, 2*int64(cap(b.data))), MaxFile))); err != nil {
			b.budget.Give(more)
			return fault.TooLarge.Errorf("there is no memory for the file: %w", err)
		}
	}
	b.data = b.data[:size]
	return nil
}

func (b *Buffer) reserve(capacity int) (err error) {
	var room []byte
	switch {
	case b.mapped:
		room, err = unix.Mremap(b.data[:cap(b.data)], capacity, unix.MREMAP_MAYMOVE)
	case capacity > largeSize:
		room, err = unix.Mmap(-1, 0, capacity, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
		copy(room, b.data)
	default:
		room = make([]byte, capacity)
		copy(room, b.data)
	}
	if err == nil {
		b.data, b.mapped = room[:len(b.data)], b.mapped || capacity > largeSize
	}
	return err
}
