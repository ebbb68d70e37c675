// Package checkpoint is the stored form of a search, for checkpoint files and for the pieces that travel between
// processes. docs/long-runs.md specifies it.
package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"

	"github.com/globopt/globopt/bb"
	"github.com/globopt/globopt/internal/wire"
)

const (
	magic   = "globopt search\n"
	version = 1
)

// Record is a search, a piece of one, or the report on a piece.
type Record struct {
	// Model is the model's fingerprint. Layout is that of the method and its form, which give the regions their meaning.
	Model, Layout []byte
	// Piece identifies the piece that this is or reports on, and is empty in a checkpoint.
	Piece             []byte
	Nodes, Iterations int
	// Incumbent is the objective at X, as the search measures it, or +Inf.
	Incumbent float64
	// Escape is set if the objective has been proved unbounded.
	Escape *bb.Escape
	bb.Frontier
}

// Encode returns the record as bytes, which end with a checksum.
func (r *Record) Encode() []byte {
	out := wire.Writer(magic)
	out.Int(version)
	out.Bytes(r.Model)
	out.Bytes(r.Layout)
	out.Bytes(r.Piece)
	out.Int(r.Nodes)
	out.Int(r.Iterations)
	out.Float(r.Incumbent)
	out.Floats(r.X)
	if r.Escape == nil {
		out.Int(0)
	} else {
		out.Int(1)
		out.Floats(r.Escape.X)
		out.Floats(r.Escape.Ray)
	}
	out.Float(r.Cutoff)
	out.Float(r.Floor)
	out.Floats(r.Frame)
	writeRegions(&out, r.Regions)
	sum := sha256.Sum256(out)
	return append(out, sum[:]...)
}

// Identify returns a name for a set of regions that depends on nothing else.
func Identify(regions []bb.Region) []byte {
	var out wire.Writer
	writeRegions(&out, regions)
	sum := sha256.Sum256(out)
	return sum[:]
}

// writeRegions lists the steps, each after its parent, and then the regions. Steps are numbered from one.
func writeRegions(out *wire.Writer, regions []bb.Region) {
	var steps, ends wire.Writer
	count, ancestors := 0, map[*bb.Trail]int{nil: 0}
	var write func(trail *bb.Trail) int
	write = func(trail *bb.Trail) int {
		if trail == nil {
			return 0
		}
		if _, written := ancestors[trail.Parent]; !written {
			ancestors[trail.Parent] = write(trail.Parent)
		}
		steps.Int(ancestors[trail.Parent])
		steps.Bytes(trail.Step)
		count++
		return count
	}
	for _, r := range regions {
		ends.Int(write(r.Trail))
		ends.Int(r.Depth)
		ends.Float(r.Bound)
	}
	out.Int(count)
	*out = append(*out, steps...)
	out.Int(len(regions))
	*out = append(*out, ends...)
}

// Decode reads what [Record.Encode] wrote. The record keeps parts of the data.
func Decode(data []byte) (*Record, error) {
	body, found := bytes.CutPrefix(data, []byte(magic))
	if !found {
		return nil, errors.New("it was not written by globopt")
	}
	end := max(len(body)-sha256.Size, 0)
	if sum := sha256.Sum256(data[:len(magic)+end]); !bytes.Equal(sum[:], body[end:]) {
		return nil, errors.New("it is damaged: its checksum does not match")
	}
	in := wire.NewReader(body[:end])
	if written := in.Int(math.MaxInt); written != version {
		return nil, fmt.Errorf("it has format version %d, and this globopt reads version %d", written, version)
	}
	r := &Record{
		Model: in.Bytes(), Layout: in.Bytes(), Piece: in.Bytes(),
		Nodes: in.Int(math.MaxInt), Iterations: in.Int(math.MaxInt), Incumbent: in.Float(),
	}
	if r.X = in.Floats(); in.Int(2) == 1 {
		r.Escape = &bb.Escape{X: in.Floats(), Ray: in.Floats()}
	}
	r.Cutoff, r.Floor, r.Frame = in.Float(), in.Float(), in.Floats()
	trails := []*bb.Trail{nil}
	for range in.Count(2) {
		trails = append(trails, &bb.Trail{Parent: trails[in.Int(len(trails))], Step: in.Bytes()})
	}
	for range in.Count(10) {
		r.Regions = append(r.Regions, bb.Region{Trail: trails[in.Int(len(trails))], Depth: in.Int(math.MaxInt32), Bound: in.Float()})
	}
	if !in.Complete() {
		return nil, errors.New("it is damaged: its contents do not follow the format")
	}
	return r, nil
}
