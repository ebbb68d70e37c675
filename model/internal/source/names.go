package source

import "hash/maphash"

// Names numbers distinct names from zero, in the order of addition. The zero value is empty.
//
// A reader looks up one name for each nonzero, and with a map it spends half its time on cache misses. This table
// takes about a third of the memory, in three flat arrays. The limit on a file's size keeps its offsets within 32 bits.
type Names struct {
	seed  maphash.Seed
	slots []uint32 // open addressing, at most half full; each holds a number plus one, or zero
	text  []byte
	start []uint32 // name k is text[start[k]:start[k+1]]
}

// Find returns the number of a name.
func (n *Names) Find(name string) (index int, ok bool) {
	if n.slots == nil {
		return 0, false
	}
	mask := uint64(len(n.slots) - 1)
	for at := maphash.String(n.seed, name) & mask; n.slots[at] != 0; at = (at + 1) & mask {
		if index := int(n.slots[at] - 1); string(n.name(index)) == name {
			return index, true
		}
	}
	return 0, false
}

// Add gives the next number to a name that is not in the table, and returns that number.
func (n *Names) Add(name string) int {
	if n.slots == nil {
		n.seed, n.slots, n.start = maphash.MakeSeed(), make([]uint32, 16), []uint32{0}
	}
	index := len(n.start) - 1
	n.text = append(n.text, name...)
	n.start = append(n.start, uint32(len(n.text)))
	if 2*index >= len(n.slots) {
		n.slots = make([]uint32, 2*len(n.slots))
		for earlier := range index {
			n.place(earlier)
		}
	}
	n.place(index)
	return index
}

func (n *Names) name(index int) []byte { return n.text[n.start[index]:n.start[index+1]] }

func (n *Names) place(index int) {
	mask := uint64(len(n.slots) - 1)
	at := maphash.Bytes(n.seed, n.name(index)) & mask
	for n.slots[at] != 0 {
		at = (at + 1) & mask
	}
	n.slots[at] = uint32(index + 1)
}
