package rectangular

import "github.com/globopt/globopt/internal/wire"

// Encode writes the intervals in which a box differs from the root's. It makes the worker a bb.Codec.
func (w *worker) Encode(out *wire.Writer, r region) (parent region, hasParent bool) {
	w.loadBox(r)
	for a, interval := range w.box {
		if interval != w.rootBox[a] {
			out.Int(a)
			out.Interval(interval)
		}
	}
	return region{}, false
}

// Decode makes the worker a bb.Codec. This root may be smaller than the one that the box was cut from. Where the two do
// not meet, the root's nearest end stands in, which can only add points.
func (w *worker) Decode(in *wire.Reader, _ region) region {
	h := &history{}
	for in.More() {
		if a, interval := in.Int(len(w.axes)), in.Interval(); a < len(w.axes) {
			in.Require(interval.Width() >= 0)
			interval.Lower, interval.Upper = w.rootBox[a].Clamp(interval.Lower), w.rootBox[a].Clamp(interval.Upper)
			h.changes = append(h.changes, change{a, interval})
		}
	}
	return region{history: h, last: change{axis: -1}}
}
