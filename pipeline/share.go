package pipeline

import (
	"myobench/internal/seq"
	"myobench/models"
	"myobench/pipeline/internal/feature"
)

// ForFeatures returns the config whose feature rows serve c. Where the features of some channels are among those of
// all, that is c with every channel, so one table serves every set of channels: any method of c's pipeline that takes
// feature rows or a Pool takes those too, and reads its own columns. Otherwise, as for a matrix logarithm, a model of
// sequences, commands or a config that is not valid, it is c.
func (c Config) ForFeatures() Config {
	s, err := c.parse()
	if err == nil && s.sharesFeatures() {
		c.Channels = ""
	}
	return c
}

func (s stages) sharesFeatures() bool {
	return s.features.Mixing() == "" && !s.takesSequences() && !s.detect.On
}

// block says where a pipeline's features lie in the rows of all channels. The zero value says that they do not.
type block struct {
	columns []int
	// of is the length of those rows.
	of int
}

// findBlock sets p.block.
func (p *Pipeline) findBlock() error {
	if !p.usesSubset() || !p.sharesFeatures() {
		return nil
	}
	whole, err := p.features.Bind(p.rate, p.trainedChannels, p.window)
	if err != nil {
		return err
	}
	columns := whole.Columns()
	p.block = block{feature.Block(columns, p.used), len(columns)}
	return nil
}

// holds reports whether rows of cols values are those of all channels.
func (b block) holds(cols int) bool { return b.of > 0 && cols == b.of }

// pick writes the block's columns of one row to dst.
func (b block) pick(dst, row []float32) {
	for i, column := range b.columns {
		dst[i] = row[column]
	}
}

// ownRows checks feature rows, and returns the pipeline's own columns of them. That may be x itself.
func (p *Pipeline) ownRows(x models.Matrix) (models.Matrix, error) {
	if err := p.checkRows(x); err != nil || !p.block.holds(x.Cols) {
		return x, err
	}
	return p.gather(x, seq.Indexes(x.Rows)), nil
}

// gather returns a copy of the pipeline's own columns of some rows of x, which has passed checkRows.
func (p *Pipeline) gather(x models.Matrix, rows []int) models.Matrix {
	if !p.block.holds(x.Cols) {
		return x.Select(rows)
	}
	own := models.NewMatrix(len(rows), p.cols())
	for i, row := range rows {
		p.block.pick(own.Row(i), x.Row(row))
	}
	return own
}
