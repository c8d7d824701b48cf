package extract

import (
	"context"

	"myobench/experiments/internal/study"
	"myobench/internal/parallel"
	"myobench/models"
)

// templates returns a row for each training template. All rows are equally long, so the sequence
// of a short template is stretched by repeating frames, a change of pace that time warping undoes.
func (e *Extraction) templates(ctx context.Context) (models.Matrix, error) {
	x, channels := models.NewMatrix(len(e.Windows.Train), e.Train.Cols), len(e.Pipe.UsedChannels())
	return x, parallel.For(ctx, x.Rows, func(i int) error {
		w := e.Windows.Train[i]
		own := models.NewMatrix(1, w.Length()*channels)
		if err := e.extract(ctx, own, e.Study.Trials[w.Trial].Recording, []study.Span{w.Span}); err != nil {
			return err
		}
		for frame, frames := 0, x.Cols/channels; frame < frames; frame++ {
			source := frame * w.Length() / frames
			copy(x.Row(i)[frame*channels:], own.Data[source*channels:(source+1)*channels])
		}
		return nil
	})
}
