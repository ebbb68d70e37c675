package modelfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/globopt/globopt/model"
	"github.com/globopt/globopt/model/nl"
)

// readWithNames reads an .nl file together with the .col and .row files beside it, where they exist.
func readWithNames(r io.Reader, path string) (*model.Model, error) {
	stub := trimExtension(trimExtension(path, ".gz"), ".nl")
	var lists [2]io.Reader
	for k, extension := range []string{".col", ".row"} {
		file, err := os.Open(stub + extension)
		if errors.Is(err, fs.ErrNotExist) {
			file, err = os.Open(stub + strings.ToUpper(extension))
		}
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		lists[k] = file
	}
	return nl.ReadNamed(r, path, lists[0], lists[1])
}
