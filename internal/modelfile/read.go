package modelfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/globopt/globopt/model"
)

// headSize is how much of a file is examined to tell its format.
const headSize = 64 << 10

// Read reads the model in a file, which may be compressed with gzip. The extension decides the format; if it is
// missing or unknown, the content does. Every error names the file.
func Read(path string) (*model.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()

	content, head, err := open(file)
	if err != nil {
		var withPath *fs.PathError
		if errors.As(err, &withPath) {
			err = withPath.Err
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	format, err := chooseFormat(path, head)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return format.read(content, path)
}

// open returns the unpacked content of a file, and the start of that content, which is valid until it is read.
func open(file *os.File) (content io.Reader, head []byte, err error) {
	plain, head, err := peek(file)
	if err != nil {
		return nil, nil, err
	}
	if !isGzip(head) {
		return sizedReader{plain, file}, head, nil
	}
	unpacked, err := newUnpacker(plain)
	if err != nil {
		return nil, nil, err
	}
	return peek(unpacked)
}

func peek(r io.Reader) (content io.Reader, head []byte, err error) {
	buffered := bufio.NewReaderSize(r, headSize)
	if head, err = buffered.Peek(headSize); errors.Is(err, io.EOF) {
		err = nil
	}
	return buffered, head, err
}

// sizedReader shows the size of a file to a reader, which can then refuse one that is too large without loading it.
type sizedReader struct {
	io.Reader
	file *os.File
}

func (r sizedReader) Stat() (fs.FileInfo, error) { return r.file.Stat() }
