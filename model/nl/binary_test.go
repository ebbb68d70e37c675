package nl_test

import (
	"encoding/binary"
	"fmt"
)

// The codes of the byte orders in a header.
const (
	littleEndian = 1
	bigEndian    = 2
)

const binaryModel = "min ({2.5 x1} + (-3 power(x0, 100000))); x0 [-1, 13]; x1 [-Inf, +Inf]"

// binaryFile returns binaryModel in the binary format. Its header has CRLF line ends, and its body holds the same bytes.
func binaryFile(order int) string {
	raw := []byte(file(map[int]string{1: "b3 1 1 0\r", 6: fmt.Sprint("0 0 ", order, " 1\r"), 8: "0 1\r", 10: "0 0 0 0 0\r"}, ""))
	byteOrder := map[int]binary.ByteOrder{littleEndian: binary.LittleEndian, bigEndian: binary.BigEndian}[order]
	type letter = byte
	for _, item := range []any{
		letter('S'), int32(0), int32(1), int32(4), []byte("note"), int32(0), int32(0x0a0d0d0a),
		letter('O'), int32(0), int32(0),
		letter('o'), int32(2), letter('s'), int16(-3), letter('o'), int32(5), letter('v'), int32(0), letter('l'), int32(100000),
		letter('b'), letter('0'), -1.0, 13.0, letter('3'),
		letter('G'), int32(0), int32(1), int32(1), 2.5,
	} {
		var err error
		if raw, err = binary.Append(raw, byteOrder, item); err != nil {
			panic(err)
		}
	}
	return string(raw)
}
