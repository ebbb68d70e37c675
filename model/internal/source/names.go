package source

import "hash/maphash"

// Names numbers distinct names from zero, in the order of addition. The zero value is empty.
//
// A reader looks up one name for each nonzero, and with a map it spends half its time on cache misses. Here a short
// name sits in its slot, so finding it touches one cache line.
type Names struct {
	seed  maphash.Seed
	slots []slot // open addressing, at most half full
	names []string
}

// shortName is the most bytes that fit in a key.
const shortName = 8

type slot struct {
	key    uint64 // the bytes of a short name, or the hash of a longer one
	length uint32
	number uint32 // the name's number plus one, or zero in an empty slot
}

// Find returns the number of a name.
func (n *Names) Find(name string) (index int, ok bool) {
	if n.slots == nil {
		return 0, false
	}
	key := n.key(name)
	for at := n.home(key); n.slots[at].number != 0; at = n.next(at) {
		s := n.slots[at]
		if s.key == key && int(s.length) == len(name) && (len(name) <= shortName || n.names[s.number-1] == name) {
			return int(s.number - 1), true
		}
	}
	return 0, false
}

// Add gives the next number to a name that is not in the table, and returns that number.
func (n *Names) Add(name string) int {
	if n.slots == nil {
		n.seed, n.slots = maphash.MakeSeed(), make([]slot, 16)
	}
	if old := n.slots; 2*len(n.names) >= len(old) {
		n.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.number != 0 {
				n.place(s)
			}
		}
	}
	n.names = append(n.names, name)
	n.place(slot{key: n.key(name), length: uint32(len(name)), number: uint32(len(n.names))})
	return len(n.names) - 1
}

func (n *Names) key(name string) (key uint64) {
	if len(name) > shortName {
		return maphash.String(n.seed, name)
	}
	for i := range len(name) {
		key = key<<8 | uint64(name[i])
	}
	return key
}

func (n *Names) home(key uint64) int {
	return int(maphash.Comparable(n.seed, key) & uint64(len(n.slots)-1))
}

func (n *Names) next(at int) int { return (at + 1) & (len(n.slots) - 1) }

func (n *Names) place(s slot) {
	at := n.home(s.key)
	for n.slots[at].number != 0 {
		at = n.next(at)
	}
	n.slots[at] = s
}
