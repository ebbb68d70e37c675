package modelfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

// Beyond its first freeExpansion bytes, the content of a gzip file may be at most maxRatio times its packed size.
// Endless repetition packs better than that, and a model, whose names and indices vary, does not.
const (
	freeExpansion = 64 << 20
	maxRatio      = 100
)

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte{0x1f, 0x8b}) }

// unpacker reads gzip data within the limit on expansion.
type unpacker struct {
	packed   countingReader
	unpacked countingReader
}

func newUnpacker(packed io.Reader) (*unpacker, error) {
	u := &unpacker{packed: countingReader{reader: packed}}
	unpacked, err := gzip.NewReader(&u.packed)
	if err != nil {
		return nil, describeGzipError(err)
	}
	u.unpacked.reader = unpacked
	return u, nil
}

func (u *unpacker) Read(buffer []byte) (int, error) {
	n, err := u.unpacked.Read(buffer)
	if u.unpacked.count > max(freeExpansion, maxRatio*u.packed.count) {
		return 0, fmt.Errorf("the gzip data expands by more than the limit of %d times; if it is a model, unpack it first", maxRatio)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = describeGzipError(err)
	}
	return n, err
}

func describeGzipError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzip data ends too early: is the file cut off?")
	}
	return fmt.Errorf("the gzip data is damaged: %w", err)
}

type countingReader struct {
	reader io.Reader
	count  int64
}

func (r *countingReader) Read(buffer []byte) (int, error) {
	n, err := r.reader.Read(buffer)
	r.count += int64(n)
	return n, err
}
