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

// ownRows checks feature rows, and returns the pipeline's own columns of them. That may be x itself.
func (p *Pipeline) ownRows(x models.Matrix) (models.Matrix, error) {
	if err := p.checkRows(x); err != nil || !p.block.holds(x.Cols) {
		return x, err
	}
	return p.gather(new([]float32), x, seq.Indexes(x.Rows)), nil
}

// gather copies the pipeline's own columns of some rows of x, which has passed checkRows, to *buffer. That grows if it
// must.
func (p *Pipeline) gather(buffer *[]float32, x models.Matrix, rows []int) models.Matrix {
	columns := p.block.columns
	if !p.block.holds(x.Cols) {
		columns = seq.Indexes(x.Cols)
	}
	*buffer = seq.Resize(*buffer, len(rows)*len(columns))
	own := models.Matrix{Rows: len(rows), Cols: len(columns), Data: *buffer}
	for i, row := range rows {
		dst, src := own.Row(i)[:len(columns)], x.Row(row)
		for j, column := range columns {
			dst[j] = src[column]
		}
	}
	return own
}
