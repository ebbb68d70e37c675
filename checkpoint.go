package globopt

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"time"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/atomicfile"
	"github.com/globopt/globopt/internal/checkpoint"
)

// openCheckpoint reads the file if it is to be resumed. It fails before the search, rather than during it, if the file
// cannot be written, or if writing it would destroy anything.
func (s *solve) openCheckpoint() (*checkpoint.Record, error) {
	path := s.options.Checkpoint
	if path == "" {
		return nil, nil
	}
	if err := s.model.Validate(); err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().IsRegular() && info.Size() == 0:
		if s.options.Resume {
			s.warning = fmt.Sprintf("there is no checkpoint in %s yet, so the search starts afresh", path)
		}
		return nil, atomicfile.Try(path)
	case err == nil && !info.Mode().IsRegular():
		return nil, s.refuseCheckpoint(errors.New("it is not a regular file"))
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	saved, err := s.decode(data)
	switch {
	case err != nil:
		return nil, s.refuseCheckpoint(err)
	case len(saved.Piece) > 0:
		return nil, s.refuseCheckpoint(errors.New("it is only a piece of a search"))
	case s.options.Resume:
		return saved, nil
	case len(saved.Regions) > 0:
		return nil, s.refuseCheckpoint(errors.New("it holds an unfinished search; resume it or delete it"))
	}
	return nil, atomicfile.Try(path)
}

func (s *solve) refuseCheckpoint(cause error) error {
	return fmt.Errorf("%s cannot be the checkpoint, and is left as it is: %w", s.options.Checkpoint, cause)
}

// startingPoint returns what the current plan is to search: the saved regions if it can, and otherwise everything.
func (s *solve) startingPoint() *bb.Frontier {
	if s.saved == nil {
		return nil
	}
	if obstacle := s.obstacle(s.saved); obstacle != "" {
		s.warning = fmt.Sprintf("only the best point of %s is used, since %s", s.options.Checkpoint, obstacle)
		return bb.Untouched(s.saved.X, math.Inf(-1))
	}
	return &s.saved.Frontier
}

// saveIsDue says so soon after the start, and then at longer intervals, up to a minute. Saving takes at most a tenth of
// the time.
func (s *solve) saveIsDue() bool {
	const first, longest = 100 * time.Millisecond, time.Minute
	pause := max(min(s.lastSave.Sub(s.start)/4, longest), first, 10*s.saveTook)
	return s.options.Checkpoint != "" && time.Since(s.lastSave) >= pause
}

// save replaces the checkpoint. A failure leaves the previous file, and is only a warning.
func (s *solve) save(record func() *checkpoint.Record) {
	if s.options.Checkpoint == "" {
		return
	}
	began := time.Now()
	if err := atomicfile.Write(s.options.Checkpoint, record().Encode()); err != nil {
		s.warning, s.saveFailed = "the checkpoint is out of date: "+err.Error(), true
	} else if s.saveFailed {
		s.warning, s.saveFailed = "", false
	}
	s.lastSave, s.saveTook = time.Now(), time.Since(began)
}
