// Package source is what the file readers share below their grammars: loading within a size limit, text decoding,
// numbers, and errors and warnings that carry their place.
//
// A place is an offset into [File.Text]. It becomes a line number only when a message is written, so no scanner
// counts lines.
package source
