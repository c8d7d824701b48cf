package pipeline

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"myobench/datasets/channel"
	"myobench/internal/seq"
	"myobench/internal/usage"
	"myobench/models"
	"myobench/pipeline/internal/adapt"
	"myobench/pipeline/internal/burst"
)

const (
	fileKind = "myobench-model"
	// newestFormat is the latest that Load reads.
	newestFormat = 3
)

// modelFile is the outside of a model file. Every format keeps Kind and Format as they are.
type modelFile struct {
	Kind   string            `json:"kind"`
	Format int               `json:"format"`
	About  map[string]string `json:"about,omitempty"`
	// SHA256 covers Recogniser without white space, so that reformatting the file does no harm.
	SHA256     string          `json:"sha256"`
	Recogniser json.RawMessage `json:"recogniser"`
}

type savedRecogniser struct {
	Config      savedConfig       `json:"config"`
	Rate        float64           `json:"rate_hz"`
	Channels    int               `json:"channels"`
	Rings       []int             `json:"rings,omitempty"`
	Unit        Unit              `json:"unit,omitzero"`
	ChannelList []channel.Channel `json:"channel_list,omitempty"`
	// Without lists, from 1, the channels that had failed in training.
	Without []int `json:"without,omitempty"`
	// InputUnit is set if the recogniser was calibrated on signal in another unit than that of training.
	InputUnit    *Unit               `json:"input_unit,omitempty"`
	Classes      []string            `json:"classes"`
	Factors      map[string][]string `json:"factors,omitempty"`
	Fingerprints []string            `json:"fingerprints,omitempty"`
	Seed         uint64              `json:"seed,string"`
	Notes        []string            `json:"notes,omitempty"`
	Finding      []string            `json:"finding,omitempty"`
	Detector     *burst.Detector     `json:"detector,omitempty"`
	front
	Reference *adapt.Reference `json:"reference,omitempty"`
	// Calibration is kept for a pipeline that adapts, whose next Adapt must join it.
	Calibration *savedCalibration `json:"calibration,omitempty"`
	Routine     Routine           `json:"routine,omitzero"`
	Chosen      string            `json:"chosen_model"`
	Temperature float64           `json:"temperature,omitempty"`
	Model       json.RawMessage   `json:"model"`
}

type savedCalibration struct {
	Rows   []float32 `json:"rows"`
	Labels []int     `json:"labels"`
}

// savedConfig is Config with the names that the format fixes.
type savedConfig struct {
	Window   time.Duration `json:"window_ns"`
	Stride   time.Duration `json:"stride_ns"`
	Filter   string        `json:"filter"`
	Features string        `json:"features"`
	Scale    string        `json:"scale"`
	Adapt    string        `json:"adapt"`
	Reduce   string        `json:"reduce"`
	Model    string        `json:"model"`
	Post     string        `json:"post"`
	Detect   string        `json:"detect,omitempty"`
	Channels string        `json:"channels,omitempty"`
	Ignore   string        `json:"ignore,omitempty"`
	Rest     string        `json:"rest,omitempty"`
	Wake     string        `json:"wake,omitempty"`
}

func saveConfig(c Config) savedConfig {
	return savedConfig{
		c.Window, c.Stride, c.Filter, c.Features, c.Scale, c.Adapt, c.Reduce, c.Model, c.Post, c.Detect, c.Channels,
		c.Ignore, c.Rest, c.Wake,
	}
}

func (s savedConfig) restore() Config {
	return Config{
		Window: s.Window, Stride: s.Stride, Filter: s.Filter, Features: s.Features, Scale: s.Scale,
		Adapt: s.Adapt, Reduce: s.Reduce, Model: s.Model, Post: s.Post, Detect: s.Detect, Channels: s.Channels,
		Ignore: s.Ignore, Rest: s.Rest, Wake: s.Wake,
	}
}

// Save writes the whole recogniser as a model file. Load gives about back, for notes such as what it was trained on.
func (f *Fitted) Save(w io.Writer, about map[string]string) error {
	model, err := models.Marshal(f.model)
	if err != nil {
		return fmt.Errorf("saving the model: %w", err)
	}
	p := f.pipeline
	saved := savedRecogniser{
		Config: saveConfig(p.config), Rate: p.rate, Channels: p.trainedChannels, Rings: p.rings, Unit: p.trainedUnit,
		Classes: f.classes, Seed: f.seed, Temperature: f.spec.reading.Temperature,
		Notes: f.notes, Finding: f.finding, Detector: f.detector, front: f.front, Chosen: f.spec.String(), Model: model, Routine: f.routine,
		ChannelList: p.channelList, Factors: f.factors, Fingerprints: f.fingerprints,
		Without: seq.Map(p.untrained, func(c int) int { return c + 1 }),
	}
	if p.unit != p.trainedUnit {
		saved.InputUnit = &p.unit
	}
	if f.CheckCalibration() == nil && f.reference != nil {
		saved.Reference = f.reference()
	}
	if f.keepsCalibration() {
		saved.Calibration = &savedCalibration{f.evidence.Labelled.Data, f.evidence.Labels}
	}
	body, err := json.Marshal(saved)
	if err != nil {
		return fmt.Errorf("saving the pipeline: %w", err)
	}
	return json.NewEncoder(w).Encode(modelFile{fileKind, f.format(), about, checksum(body), body})
}

// format is the oldest format whose readers would use the recogniser correctly. They pass over
// fields that they do not know, so whatever changes a decision needs a format that they refuse.
func (f *Fitted) format() int {
	p := f.pipeline
	leavesChannels := p.usesSubset() || len(p.untrained) > 0
	keepsQuiet := p.config.Ignore != "" || p.config.Wake != "" || p.adapt.AnchorsRest()
	if leavesChannels || keepsQuiet || p.detect.Early() || f.spec.reading.Temperature != 0 {
		return 3
	}
	turnsRingsApart := len(p.rings) > 1 && p.Adapts()
	if f.detector != nil || p.unit.Converts() || p.trainedUnit.Converts() || p.Tracks() || turnsRingsApart || f.keepsCalibration() || f.routine.changesDecisions() {
		return 2
	}
	return 1
}

func (f *Fitted) keepsCalibration() bool { return f.pipeline.Adapts() && f.evidence.Labelled.Rows > 0 }

func checksum(validJSON []byte) string {
	var compact bytes.Buffer
	if json.Compact(&compact, validJSON) != nil {
		return ""
	}
	sum := sha256.Sum256(compact.Bytes())
	return hex.EncodeToString(sum[:])
}

// Load reads what Save wrote. It refuses other files, damaged ones, and those of a newer format.
func Load(r io.Reader) (*Fitted, map[string]string, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, nil, err
	}
	file, isModel, err := decodeFile(data)
	switch {
	case !isModel:
		return nil, nil, usage.Errorf("not a myobench model file: make one with myobench train")
	case file.Format > newestFormat:
		return nil, nil, usage.Errorf("the model file has format %d, and this myobench reads up to format %d: upgrade myobench", file.Format, newestFormat)
	case err != nil:
		return nil, nil, damaged(err)
	case file.Format < 1:
		return nil, nil, damaged(errors.New("it names no format"))
	case file.SHA256 != checksum(file.Recogniser):
		return nil, nil, damaged(errors.New("its checksum does not match"))
	}
	fitted, err := restore(file.Recogniser)
	if err != nil {
		return nil, nil, usage.Errorf("the model file cannot be used (%w): train it again, or use the myobench that made it", err)
	}
	return fitted, file.About, nil
}

// IsModelFile reports whether content is that of a model file, be it damaged or of a newer format.
func IsModelFile(content []byte) bool {
	_, isModel, _ := decodeFile(content)
	return isModel
}

// decodeFile also knows a model file that was cut short, by the kind that it names at its start.
func decodeFile(content []byte) (file modelFile, isModel bool, err error) {
	content = bytes.TrimPrefix(content, []byte("\uFEFF")) // Windows editors add one.
	err = json.Unmarshal(content, &file)                  // A field of the wrong type leaves the others filled in.
	return file, file.Kind == fileKind || bytes.Contains(content[:min(len(content), 100)], []byte(fileKind)), err
}

func damaged(reason error) error {
	return usage.Errorf("the model file is damaged (%w): copy it afresh, or train it again", reason)
}

func restore(body []byte) (*Fitted, error) {
	var saved savedRecogniser
	if err := json.Unmarshal(body, &saved); err != nil {
		return nil, err
	}
	if len(saved.Classes) == 0 {
		return nil, errors.New("it names no class")
	}
	p, err := NewFor(saved.Config.restore(), Signal{saved.Rate, saved.Channels, saved.Rings, saved.Unit, saved.ChannelList})
	if err != nil {
		return nil, err
	}
	f := &Fitted{
		pipeline: p, classes: saved.Classes, front: saved.front, seed: saved.Seed,
		notes: saved.Notes, finding: saved.Finding, factors: saved.Factors, detector: saved.Detector,
		fingerprints: saved.Fingerprints,
	}
	if err := f.front.validate(p); err != nil {
		return nil, err
	}
	if err := p.trigger.checkLearned(f.detector); err != nil {
		return nil, err
	}
	if err := f.restoreAdaptation(saved); err != nil {
		return nil, err
	}
	if err := f.restoreModel(saved); err != nil {
		return nil, err
	}
	f.silenceFlatChannels()
	if len(saved.Without) > 0 {
		if f, err = f.WithoutChannels(saved.Without); err != nil {
			return nil, err
		}
	}
	if saved.InputUnit != nil {
		return f.InUnit(*saved.InputUnit)
	}
	return f, nil
}

// restoreModel checks and takes over the model, and how it is read.
func (f *Fitted) restoreModel(saved savedRecogniser) error {
	p := f.pipeline
	if saved.Temperature != 0 && (saved.Temperature < coldest || saved.Temperature > hottest) {
		return errors.New("its temperature is out of range")
	}
	spec, errSpec := models.Parse(saved.Chosen)
	model, errModel := models.Unmarshal(saved.Model, f.front.outputCols(p.cols()), len(f.classes))
	if err := cmp.Or(errSpec, errModel, p.checkClasses(f.classes)); err != nil {
		return err
	}
	f.spec = p.read(spec, f.classes)
	f.spec.reading.Temperature = saved.Temperature
	f.model = f.spec.reading.Apply(model)
	return nil
}

// restoreAdaptation checks and takes over what Adapt and Calibrate need.
func (f *Fitted) restoreAdaptation(saved savedRecogniser) error {
	p := f.pipeline
	f.routine = saved.Routine
	reference := saved.Reference
	if reference != nil {
		f.reference = func() *adapt.Reference { return reference }
	}
	errs := []error{f.routine.Check()}
	switch {
	case reference != nil && p.takesSequences():
		errs = append(errs, reference.ValidateSequences(len(p.used), len(f.classes)))
	case reference != nil:
		errs = append(errs, reference.Validate(p.cols(), len(f.classes)))
	case p.Adapts():
		return errors.New("it lacks the reference for adaptation")
	}
	if c := saved.Calibration; c != nil {
		f.evidence = adapt.Evidence{Labelled: models.Matrix{Rows: len(c.Labels), Cols: p.cols(), Data: c.Rows}, Labels: c.Labels}
		errs = append(errs, p.checkRows(f.evidence.Labelled), checkLabels(c.Labels, len(c.Labels), len(f.classes)))
	}
	return errors.Join(errs...)
}

// validate checks that steps read from a file suit the feature rows of p.
func (f front) validate(p *Pipeline) error {
	cols := p.cols()
	errs := []error{p.extractor.ValidateMap(f.Map)}
	if f.Guesser != nil {
		errs = append(errs, f.Guesser.Prepare(cols))
	}
	if f.Correction != nil {
		errs = append(errs, f.Correction.Validate(cols))
	}
	if f.Tracker != nil {
		errs = append(errs, f.Tracker.Prepare(p.adapter.Tracking()))
	}
	if f.Scaler != nil {
		errs = append(errs, f.Scaler.Validate(cols))
	}
	if f.Reducer != nil {
		errs = append(errs, f.Reducer.Validate(cols))
	}
	return errors.Join(errs...)
}
