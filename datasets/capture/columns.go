package capture

import (
	"strconv"
	"strings"

	"myobench/datasets"
	"myobench/datasets/armband"
	"myobench/datasets/internal/factor"
)

const (
	formatVersion = "1"

	timeColumn  = 0
	labelColumn = 1 + armband.Channels
	trialColumn = labelColumn + 3
	gapColumn   = trialColumn + 1
)

var motionColumns = []string{"quat_w", "quat_x", "quat_y", "quat_z", "acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z"}

// columns is what a recording stores besides signal and labels. What holds for the whole
// recording is on every row, so that it survives any cut and each column has one type.
type columns struct {
	subject, session string
	poses, imu       bool
	started          string
	device           armband.Info
	factors          datasets.Factors
}

func (c columns) synthetic() bool { return c.device.Via == armband.Simulator }

func (c columns) header() []string {
	names := strings.Fields("time_ms emg1 emg2 emg3 emg4 emg5 emg6 emg7 emg8 label subject session trial gap")
	if c.poses {
		names = append(names, "pose")
	}
	if c.imu {
		names = append(names, motionColumns...)
	}
	for name := range c.factors.All() {
		names = append(names, factor.Prefix+name)
	}
	names = append(names, "started", "armband", "firmware", "raw")
	if c.synthetic() {
		names = append(names, "synthetic")
	}
	return append(names, "format")
}

// row has no label if t is nil. The last column is a constant, so a row that is cut short cannot pass for another.
func (c columns) row(frame armband.Frame, t *trial) []string {
	row := []string{""}
	for _, value := range frame.EMG {
		row = append(row, strconv.Itoa(int(value)))
	}
	row = append(row, "", c.subject, c.session, "", "")
	place(row, frame.Index, frame.Gap, t)
	if c.poses {
		row = append(row, frame.Pose)
	}
	if c.imu {
		cells := make([]string, len(motionColumns))
		for i := 0; frame.Motion != nil && i < len(cells); i++ {
			cells[i] = strconv.FormatFloat(float64(frame.Motion[i]), 'f', -1, 32)
		}
		row = append(row, cells...)
	}
	for _, level := range c.factors.All() {
		row = append(row, level)
	}
	row = append(row, c.started, c.device.Address, c.device.Firmware, flag(c.device.Raw))
	if c.synthetic() {
		row = append(row, "1")
	}
	return append(row, formatVersion)
}

// place fills in the cells that say when a row was taken, and in which trial.
func place(row []string, index int64, gap bool, t *trial) {
	row[timeColumn], row[gapColumn] = strconv.FormatInt(index*framePeriod.Milliseconds(), 10), flag(gap)
	row[labelColumn], row[trialColumn] = "", ""
	if t != nil {
		row[labelColumn], row[trialColumn] = t.gesture, strconv.Itoa(t.number)
	}
}

// indexOf reads a frame index back from the time column. The header gives -1.
func indexOf(cell string) int64 {
	milliseconds, err := strconv.ParseInt(cell, 10, 64)
	if err != nil {
		return -1
	}
	return milliseconds / framePeriod.Milliseconds()
}

func flag(set bool) string {
	if set {
		return "1"
	}
	return "0"
}
