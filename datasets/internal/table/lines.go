package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"golang.org/x/text/encoding"
)

// lookahead is how much text after a line stays in view, unless the line is a very long one.
const lookahead = 16 << 10

var lineBuffers = sync.Pool{New: func() any { return new([MaxLineBytes]byte) }}

// lines splits a stream at LF, CRLF or CR, in any mixture.
type lines struct {
	source io.Reader
	buffer *[MaxLineBytes]byte
	unread []byte
	ended  bool
	err    error
	// number is that of the line last returned, and unfinished whether it lacked a line end.
	number     int
	unfinished bool
}

func newLines(source io.Reader) *lines {
	l := &lines{source: source, buffer: lineBuffers.Get().(*[MaxLineBytes]byte)}
	l.fill()
	return l
}

func (l *lines) release() {
	if l.buffer != nil {
		lineBuffers.Put(l.buffer)
		l.buffer, l.unread, l.ended = nil, nil, true
	}
}

func (l *lines) fill() {
	kept := copy(l.buffer[:], l.unread)
	end := kept
	for end < len(l.buffer) && !l.ended {
		n, err := l.source.Read(l.buffer[end:])
		end += n
		if l.ended = err != nil; l.ended && !errors.Is(err, io.EOF) {
			l.err = unreadable(err)
		}
	}
	l.unread = l.buffer[:end]
	// A CR in the last place waits for the next fill, which shows whether an LF follows.
	for rest := l.unread[max(kept-1, 0):]; ; {
		i := bytes.IndexByte(rest, '\r')
		if i < 0 {
			return
		}
		if i+1 < len(rest) && rest[i+1] != '\n' || i+1 == len(rest) && l.ended {
			rest[i] = '\n'
		}
		rest = rest[i+1:]
	}
}

// unreadable explains the errors of a packed file that ends early or fails its checksum.
func unreadable(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || strings.Contains(err.Error(), "checksum") || strings.Contains(err.Error(), "corrupt") {
		return fmt.Errorf("is damaged or incomplete (%w): copy or download it again", err)
	}
	return err
}

// next returns a line without its end. It is valid until the next call.
func (l *lines) next() ([]byte, bool) {
	if len(l.unread) < lookahead && !l.ended {
		l.fill()
	}
	end := bytes.IndexByte(l.unread, '\n')
	if end < 0 {
		return l.nextLong()
	}
	line := l.unread[:end]
	l.unread = l.unread[end+1:]
	l.number++
	if end > 0 && line[end-1] == '\r' {
		line = line[:end-1]
	}
	return line, true
}

func (l *lines) nextLong() ([]byte, bool) {
	switch {
	case len(l.unread) == 0 || l.err != nil:
		return nil, false
	case l.ended:
		line := l.unread
		l.unread, l.unfinished = nil, true
		l.number++
		return line, true
	case len(l.unread) == len(l.buffer):
		l.err = fmt.Errorf("line %d is longer than %d bytes: a recording has one sample on each line", l.number+1, MaxLineBytes)
		return nil, false
	}
	l.fill()
	return l.next()
}

// peek returns up to count whole lines from the first limit bytes in view, without consuming them.
func (l *lines) peek(count, limit int) [][]byte {
	view := l.unread[:min(limit, len(l.unread))]
	complete := l.ended && len(view) == len(l.unread)
	var ahead [][]byte
	for line := range bytes.Lines(view) {
		if len(ahead) == count || !complete && line[len(line)-1] != '\n' {
			break
		}
		ahead = append(ahead, bytes.TrimRight(line, "\r\n"))
	}
	return ahead
}

// rewritten returns the rest of the lines, each changed. They keep their numbers.
func (l *lines) rewritten(change func(line []byte) []byte) *lines {
	return newLines(&generated{next: func(buffer []byte) ([]byte, error) {
		line, ok := l.next()
		if !ok {
			l.release()
			return nil, cmp.Or(l.err, io.EOF)
		}
		buffer = append(buffer, change(line)...)
		if !l.unfinished {
			buffer = append(buffer, '\n')
		}
		return buffer, nil
	}})
}

// maxWholeText bounds text that cannot be read as a stream.
const maxWholeText = 1 << 30

// readWhole returns all of a text, decoded.
func readWhole(source io.Reader, declared encoding.Encoding) ([]byte, error) {
	decoded, err := Decode(source, declared)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(decoded, maxWholeText+1))
	if err != nil {
		return nil, unreadable(err)
	}
	if len(text) > maxWholeText {
		return nil, errors.New("is larger than 1 GiB, the limit for --transpose and --labels-from: split it into several files")
	}
	return text, nil
}

// atEnd reports whether the line last returned was the last.
func (l *lines) atEnd() bool { return l.ended && len(l.unread) == 0 }
