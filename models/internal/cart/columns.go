package cart

import (
	"context"
	"math"
	"slices"
	"sync"

	"myobench/internal/num/kernels"
	"myobench/internal/parallel"
)

// Data is training rows, one after another.
type Data struct {
	Rows, Cols int
	Data       []float32
}

func (d Data) at(row int32, column int) float32 { return d.Data[int(row)*d.Cols+column] }

// entry is a row and a key that orders as its value in some column does.
type entry struct {
	key uint32
	row int32
}

func keyOf(v float32) uint32 {
	bits := math.Float32bits(v + 0) // adding 0 turns -0 into 0
	return bits ^ (uint32(int32(bits)>>31) | 1<<31)
}

// sortSpace passes memory from one sort to the next: fresh memory costs more than the sorting.
var sortSpace = sync.Pool{New: func() any { return new([]entry) }}

// eachSortedColumn calls f, in parallel, with the rows in the order of each column. f must not keep them.
func (d Data) eachSortedColumn(ctx context.Context, f func(column int, sorted []entry)) error {
	const together = 8
	return parallel.Chunks(ctx, d.Cols, together, func(start, end int) error {
		space := sortSpace.Get().(*[]entry)
		defer sortSpace.Put(space)
		*space = slices.Grow(*space, (together+1)*d.Rows)
		columns, spare := (*space)[:together*d.Rows], (*space)[together*d.Rows:(together+1)*d.Rows]
		// Short runs of rows stay in the cache while each of their columns is read.
		for first := 0; first < d.Rows; first += 64 {
			for j := start; j < end; j++ {
				run := columns[(j-start)*d.Rows+first:][:min(64, d.Rows-first)]
				for i := range run {
					run[i] = entry{keyOf(d.Data[(first+i)*d.Cols+j]), int32(first + i)}
				}
			}
		}
		for j := start; j < end; j++ {
			f(j, radixSort(columns[(j-start)*d.Rows:][:d.Rows], spare))
		}
		return nil
	})
}

// radixSort sorts entries by key, and returns whichever of the two slices then holds them.
func radixSort(entries, spare []entry) []entry {
	const bits, mask = 11, 1<<11 - 1
	var counts [3][1 << bits]int32
	for _, e := range entries {
		counts[0][e.key&mask]++
		counts[1][e.key>>bits&mask]++
		counts[2][e.key>>(2*bits)]++
	}
	for pass := range counts {
		places, shift := &counts[pass], uint(pass*bits)&31
		if int(places[entries[0].key>>shift&mask]) == len(entries) {
			continue
		}
		var total int32
		for digit, count := range places {
			places[digit], total = total, total+count
		}
		for _, e := range entries {
			place := &places[e.key>>shift&mask]
			spare[*place] = e
			*place++
		}
		entries, spare = spare, entries
	}
	return entries
}

// Binned is rows whose values are also sorted into bins of about equal counts.
// A column with no more than 256 different values gives each its own bin.
type Binned struct {
	Data
	codes []uint8 // column by column
	// bounds holds the least and the greatest value of each bin of each column.
	bounds [][kernels.Bins][2]float32
	// groups returns the same codes by group of columns, and then row by row.
	groups func() [][][groupSize]uint8
}

func (b *Binned) column(j int) []uint8 { return b.codes[j*b.Rows : (j+1)*b.Rows] }

// NewBinned bins d, and keeps it without copying.
func NewBinned(ctx context.Context, d Data) (*Binned, error) {
	b := &Binned{Data: d, codes: make([]uint8, d.Rows*d.Cols), bounds: make([][kernels.Bins][2]float32, d.Cols)}
	b.groups = sync.OnceValue(b.groupColumns)
	return b, d.eachSortedColumn(ctx, func(column int, sorted []entry) {
		values := 1 // different ones from the current row on
		for i := 1; i < len(sorted); i++ {
			values += oneIf(sorted[i].key != sorted[i-1].key)
		}
		codes, bin, opened := b.column(column), 0, 0
		for i := 1; i < len(sorted); i++ {
			if sorted[i].key != sorted[i-1].key {
				values--
				if free := kernels.Bins - 1 - bin; free > 0 && (values <= free || (i-opened)*(free+1) >= len(sorted)-opened) {
					b.bounds[column][bin] = [2]float32{d.at(sorted[opened].row, column), d.at(sorted[i-1].row, column)}
					bin, opened = bin+1, i
				}
			}
			codes[sorted[i].row] = kernels.BinCode(uint8(bin))
		}
		b.bounds[column][bin] = [2]float32{d.at(sorted[opened].row, column), d.at(sorted[len(sorted)-1].row, column)}
	})
}

func (b *Binned) groupColumns() (groups [][][groupSize]uint8) {
	for j := range b.Cols {
		if j%groupSize == 0 {
			groups = append(groups, make([][groupSize]uint8, b.Rows))
		}
		for row, code := range b.column(j) {
			groups[j/groupSize][row][j%groupSize] = code
		}
	}
	return groups
}

// cut is a candidate split: bins up to last go left.
type cut struct {
	score  float64
	column int
	last   uint8
}

// partition moves the n samples left of a cut to the front, keeping their order,
// and returns the threshold midway between the true values on either side.
func (b *Binned) partition(c cut, samples, spare []kernels.Sample) (threshold float32, n int) {
	codes, empty, right := b.column(c.column), uint8(math.MaxUint8), 0 // empty counts the empty bins after the last
	for _, s := range samples {
		bin := kernels.BinCode(codes[s.Row])
		empty = min(empty, bin-c.last-1)
		samples[n], spare[right] = s, s
		goesLeft := oneIf(bin <= c.last)
		n, right = n+goesLeft, right+1-goesLeft
	}
	copy(samples[n:], spare[:right])
	_, low := b.valuesIn(c.column, c.last, samples[:n], spare)
	high, _ := b.valuesIn(c.column, c.last+1+empty, samples[n:], spare)
	return between(low, high), n
}

// valuesIn returns the least and the greatest value of those samples that lie in a bin, of which there is at least one.
// The true values of a large table are not in the cache. So it reads none if the bin holds only one, and otherwise
// lists the rows first, so that their reads need not wait for each other.
func (b *Binned) valuesIn(column int, bin uint8, samples, spare []kernels.Sample) (least, greatest float32) {
	if bounds := b.bounds[column][bin]; bounds[0] == bounds[1] {
		return bounds[0], bounds[1]
	}
	codes, code, n := b.column(column), kernels.BinCode(bin), 0
	for _, s := range samples {
		spare[n].Row = s.Row
		n += oneIf(codes[s.Row] == code)
	}
	least, greatest = math.MaxFloat32, -math.MaxFloat32
	for _, s := range spare[:n] {
		value := b.at(s.Row, column)
		least, greatest = min(least, value), max(greatest, value)
	}
	return least, greatest
}
