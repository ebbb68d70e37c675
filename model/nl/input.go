package nl

import (
	"encoding/binary"
	"math"

	"github.com/globopt/globopt/model/internal/source"
)

// input yields the items of a body, which are the same in text and in binary. A method that cannot read its item
// fails the file and returns zero.
type input interface {
	// more reports whether anything is left. It is called between lines.
	more() bool
	// at returns the offset of the latest item.
	at() int
	letter() byte
	integer() int
	shortInteger() int
	real() float64
	word() string
	// endLine follows the last item of each line of the text format.
	endLine()
}

const cutOff = "the file ends too early: is it cut off?"

type binaryInput struct {
	*source.File
	start, offset int
	order         binary.ByteOrder
	item          [8]byte
}

func (in *binaryInput) more() bool { return in.offset < len(in.Text) }

func (in *binaryInput) at() int { return in.start }

func (in *binaryInput) take(size int) string {
	in.start = in.offset
	if size < 0 || size > len(in.Text)-in.offset {
		in.Failf(in.offset, cutOff)
		return ""
	}
	in.offset += size
	return in.Text[in.start:in.offset]
}

func (in *binaryInput) bytes(size int) []byte {
	in.item = [8]byte{}
	copy(in.item[:], in.take(size))
	return in.item[:size]
}

func (in *binaryInput) letter() byte { return in.bytes(1)[0] }

func (in *binaryInput) integer() int { return int(int32(in.order.Uint32(in.bytes(4)))) }

func (in *binaryInput) shortInteger() int { return int(int16(in.order.Uint16(in.bytes(2)))) }

func (in *binaryInput) real() float64 { return math.Float64frombits(in.order.Uint64(in.bytes(8))) }

func (in *binaryInput) word() string { return in.take(in.integer()) }

func (in *binaryInput) endLine() {}
