package array

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"

	"myobench/internal/file/npy"
	"myobench/internal/seq"
)

// MATHeaderBytes is the length of a MAT file's header, which IsMAT needs.
const MATHeaderBytes = 128

// The types of element that hold other elements, and the size of the tag that starts any element.
const (
	miMatrix     = 14
	miCompressed = 15
	tagBytes     = 8
)

var errDamagedMAT = errors.New("is a damaged MAT file: copy or save it again")

// IsMAT reports whether a file starts with the header of MATLAB's level 5 or of its version 7.3.
func IsMAT(head []byte) bool { return matOrder(head) != nil }

// matOrder returns the byte order that a header declares, or nil if it is no header.
func matOrder(head []byte) binary.ByteOrder {
	if len(head) < MATHeaderBytes {
		return nil
	}
	switch string(head[MATHeaderBytes-4 : MATHeaderBytes]) {
	case "\x00\x01IM", "\x00\x02IM":
		return binary.LittleEndian
	case "\x01\x00MI", "\x02\x00MI":
		return binary.BigEndian
	}
	return nil
}

// matFile is what the elements of one file share.
type matFile struct {
	meter
	order binary.ByteOrder
}

// ReadMAT reads the variables of a level 5 file into a Record. Axes of size 1 are left out.
func ReadMAT(source io.Reader, budget Budget) (*Value, error) {
	r := bufio.NewReader(source)
	head, err := npy.ReadBytes(r, MATHeaderBytes)
	if err != nil {
		return nil, err
	}
	f := &matFile{meter{budget: budget}, matOrder(head)}
	if f.order == nil {
		return nil, errDamagedMAT
	}
	if f.order.Uint16(head[MATHeaderBytes-4:]) != 0x0100 {
		return nil, errors.New("is a MAT file of version 7.3, which is HDF5 and cannot be read: load it in MATLAB and save it again with save('name.mat', '-v7')")
	}
	record := &Value{Kind: Record}
	for {
		if _, err := r.Peek(1); errors.Is(err, io.EOF) {
			return f.joinAppended(record), f.err
		}
		body, err := f.readVariable(r, true)
		if err != nil {
			return nil, err
		}
		name, v, err := f.matrix(body, 0)
		if err != nil {
			return nil, err
		}
		if name != "" { // MATLAB keeps the insides of its objects in a variable without a name.
			record.Names, record.Items = append(record.Names, name), append(record.Items, v)
		}
	}
}

// joinAppended makes one list of the variables that share a name, as when a program has appended each trial.
func (f *matFile) joinAppended(saved *Value) *Value {
	record := &Value{Kind: Record}
	for _, places := range seq.GroupBy(seq.Indexes(len(saved.Names)), func(i int) string { return saved.Names[i] }) {
		name, v := saved.Names[places[0]], saved.Items[places[0]]
		if len(places) > 1 {
			l := &list{meter: &f.meter}
			for _, place := range places {
				l.add(saved.Items[place])
			}
			v = l.value(len(places))
			record.Remark = "some variables were saved more than once; " +
				"all their values are read in turn, where MATLAB loads only the last"
		}
		record.Names, record.Items = append(record.Names, name), append(record.Items, v)
	}
	return record
}

// readVariable returns the body of the next matrix element.
func (f *matFile) readVariable(r io.Reader, mayBeCompressed bool) ([]byte, error) {
	var tag [tagBytes]byte
	if _, err := io.ReadFull(r, tag[:]); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, npy.ErrCutOff
	} else if err != nil {
		return nil, err
	}
	kind, size := f.order.Uint32(tag[:]), int(f.order.Uint32(tag[4:]))
	if kind != miMatrix && (kind != miCompressed || !mayBeCompressed) {
		return nil, errDamagedMAT
	}
	body, err := f.read(r, size)
	if err != nil || kind == miMatrix {
		return body, err
	}
	defer f.release(size)
	if body, err = f.inflate(body); err != nil && f.err == nil {
		return nil, fmt.Errorf("a compressed variable does not unpack, so it %w", errDamagedMAT)
	}
	return body, err
}

func (f *matFile) inflate(packed []byte) ([]byte, error) {
	unpacked, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	body, err := f.readVariable(unpacked, false)
	if err != nil {
		return nil, err
	}
	// The checksum comes after any padding. Some releases of MATLAB leave it out.
	if _, err := io.CopyN(io.Discard, unpacked, tagBytes); !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errDamagedMAT
	}
	return body, nil
}

// elements reads the tagged elements inside a matrix. After one that does not fit, damaged is set and all are empty.
type elements struct {
	rest    []byte
	order   binary.ByteOrder
	damaged bool
}

func (e *elements) next() (kind uint32, data []byte) {
	if e.damaged = e.damaged || len(e.rest) < tagBytes; e.damaged {
		return 0, nil
	}
	kind = e.order.Uint32(e.rest)
	start, size := tagBytes, int(e.order.Uint32(e.rest[4:]))
	if kind>>16 != 0 { // Up to four bytes share the tag with their size.
		start, size, kind = 4, int(kind>>16), kind&0xffff
		e.damaged = size > 4
	}
	if e.damaged = e.damaged || size > len(e.rest)-start; e.damaged {
		return 0, nil
	}
	padded := (start + size + tagBytes - 1) / tagBytes * tagBytes
	data, e.rest = e.rest[start:start+size], e.rest[min(padded, len(e.rest)):]
	return kind, data
}

func (e *elements) nextName() string {
	_, data := e.next()
	return cString(data)
}

// nextIntegers reads an element of a few 32-bit integers.
func (e *elements) nextIntegers() []int {
	const most = 32
	_, data := e.next()
	if e.damaged = e.damaged || len(data) < 4 || len(data) > 4*most; e.damaged {
		return []int{0}
	}
	integers := make([]int, len(data)/4)
	for i := range integers {
		integers[i] = int(int32(e.order.Uint32(data[4*i:])))
	}
	return integers
}

// cString returns the text before the first zero byte.
func cString(data []byte) string {
	name, _, _ := bytes.Cut(data[:min(len(data), maxTextBytes)], []byte{0})
	return string(name)
}
