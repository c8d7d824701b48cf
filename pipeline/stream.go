package pipeline

import (
	"context"

	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/filter"
	"myobench/pipeline/internal/post"
)

// Stream recognises gestures in signal that arrives piece by piece. However the signal is cut
// up, its decisions are those of Filter, Extract, Predict and PostProcess on the whole.
// Windows start at the first frame, and again at the first frame after each gap.
// A pipeline with a detector gives commands instead, which are those of Bursts.
// It is for one goroutine.
type Stream struct {
	fitted  *Fitted
	watch   *watch
	filter  *filter.State
	decider *Decider
	scores  []float32
	post    post.State

	// buffer holds filtered frames, then the raw values of an unfinished one. When it is
	// full, the latest window moves to its front.
	buffer []float32
	frames int // taken since the start
	due    int // frames until the next window ends

	// take is the pipeline's trigger at work, and onset that of the latest command.
	take  frameTaker
	onset int
	// The trigger's decisions go to gate, which is emitIfAwake, and from there to the emit of the latest Push.
	gate, emit func(int, models.Decision)
	waker      waker
	woken      func(endFrame int)

	// While adapt is set, rows gather in unlabelled until frames reaches adaptAt.
	adapt      func(models.Matrix) (*Fitted, error)
	adaptAt    int
	unlabelled models.Matrix
	err        error
}

// NewStream starts a stream. Pipelines that need the whole of a trial or recording are refused.
func (f *Fitted) NewStream() (*Stream, error) {
	if !f.pipeline.made() {
		return nil, errNotMade
	}
	p := f.pipeline
	if err := p.CheckStreaming(); err != nil {
		return nil, err
	}
	s := &Stream{
		watch: p.newWatch(), filter: p.design.NewState(), post: p.post.NewState(len(f.classes)),
		buffer: make([]float32, 0, 2*p.window*p.channels), due: p.window,
	}
	s.use(f)
	s.waker, s.gate = f.newWaker(), s.emitIfAwake
	s.take = p.trigger.start(s, f.detector)
	return s, nil
}

// CheckStreaming returns nil if the pipeline can run as a Stream, and otherwise the reason.
func (p *Pipeline) CheckStreaming() error {
	if p.window == 0 {
		return usage.Errorf("this pipeline decides on whole trials, which a stream does not mark: train it with a window and a stride")
	}
	if !p.filter.Causal() {
		return usage.Errorf("the filter %s needs samples from the future, so it cannot run on a stream: train with a causal filter", p.config.Filter)
	}
	return nil
}

// NewAdaptingStream starts a stream that spends its first frames on Adapt, and decides nothing
// on them. The Push that completes them adapts, under ctx; from then on the recogniser is frozen.
// The stretch should hold every gesture.
func (f *Fitted) NewAdaptingStream(ctx context.Context, frames int) (*Stream, error) {
	s, err := f.NewStream()
	if err != nil {
		return nil, err
	}
	p := f.pipeline
	if !p.Adapts() {
		return nil, usage.Errorf("this model does not adapt to unlabelled signal: train one that does, as the config adaptive is")
	}
	if frames < p.window {
		return nil, usage.Errorf("the stretch to adapt on is shorter than one window of %v: make it long enough to perform every gesture", p.config.Window)
	}
	s.adapt = func(x models.Matrix) (*Fitted, error) { return f.Adapt(ctx, x) }
	s.adaptAt, s.unlabelled.Cols = frames, p.cols()
	return s, nil
}

func (s *Stream) use(f *Fitted) {
	s.fitted, s.decider = f, f.NewDecider()
	s.decider.scores = s.scores
}

// Scores returns a slice that each decision from now on overwrites with every class's probability
// or share of the vote, before post-processing.
func (s *Stream) Scores() []float32 {
	if s.scores == nil {
		s.scores = make([]float32, len(s.fitted.classes))
		s.decider.scores = s.scores
	}
	return s.scores[:len(s.fitted.pipeline.decidedAmong(s.fitted.classes))]
}

// Adapting reports whether the stream is still gathering signal to adapt on.
func (s *Stream) Adapting() bool { return s.adapt != nil }

// Fitted returns the recogniser in use: the adapted one, once adaptation is over.
func (s *Stream) Fitted() *Fitted { return s.fitted }

// Err returns the reason if adaptation failed, after which Push does nothing.
func (s *Stream) Err() error { return s.err }

// Push takes any number of samples, channels interleaved, and calls emit for each window or command that they
// complete. endFrame counts the frames from the start of the stream to that decision; a gap adds none.
// Push allocates only while adapting, and when a sensor fails.
func (s *Stream) Push(samples []float32, emit func(endFrame int, d models.Decision)) {
	p := s.fitted.pipeline
	size := p.window * p.channels
	s.emit = emit
	for len(samples) > 0 && s.err == nil {
		if len(s.buffer) == cap(s.buffer) {
			s.buffer = s.buffer[:copy(s.buffer, s.buffer[size:])]
		}
		n := min(len(samples), p.channels-len(s.buffer)%p.channels)
		s.buffer, samples = append(s.buffer, samples[:n]...), samples[n:]
		if len(s.buffer)%p.channels != 0 {
			return
		}
		frame := s.buffer[len(s.buffer)-p.channels:]
		p.unit.Convert(frame)
		s.watch.Step(frame)
		s.filter.Step(frame)
		s.frames++
		s.take(frame, s.gate)
		if s.Adapting() && s.frames == s.adaptAt {
			s.freeze()
		}
	}
}

func (s *Stream) takeWindow(window []float32, emit func(int, models.Decision)) {
	if s.Adapting() {
		s.unlabelled.Data = append(s.unlabelled.Data, s.decider.extract(s.decider.pick(window))...)
		s.unlabelled.Rows++
		return
	}
	emit(s.frames, s.post.Next(s.decider.Decide(window)))
}

func (s *Stream) freeze() {
	var adapted *Fitted
	adapted, s.err = s.adapt(s.unlabelled)
	if s.err == nil {
		s.use(adapted)
	}
	s.adapt, s.unlabelled = nil, models.Matrix{}
}

// Gap tells the stream that the next sample does not follow on from the last. The filter, the windows and the
// post-processing start afresh. A detector carries on, so that a few lost samples cost no command.
func (s *Stream) Gap() {
	s.filter.Reset()
	s.post.Reset()
	s.buffer, s.due = s.buffer[:0], s.fitted.pipeline.window
}
