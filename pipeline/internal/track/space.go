package track

import (
	"math"
	"slices"
	"time"

	"myobench/internal/num/kernels"
	"myobench/internal/seq"
	"myobench/pipeline/internal/feature"
)

// How readily class means move. See follower.go for how these were chosen.
const (
	// A row moves its own class by ownDrift, a class that lies near by up to nearDrift, and every class by commonDrift.
	ownDrift, nearDrift, commonDrift = 0.2, 0.08, 0.02
	// shiftDrift is in channels, and gainDrift in standard deviations of a channel's columns.
	shiftDrift, gainDrift = 0.07, 0.2
	// Each whole electrode shift has two more hypotheses, fractionalShift channels to either side.
	// fractionCost is added to their prior cost.
	fractionalShift, fractionCost = 1.0 / 3, 1
	// Classes that lie closer than safeSeparation, in mean squared distance on each axis, are often confused.
	safeSeparation = 0.45
)

// space holds what every Follower of a Tracker needs, computed once. It never changes.
type space struct {
	// dims is the number of axes, padded for the kernels.
	classes, dims int
	stride        time.Duration
	// axes projects a row on the axes, and steps turns a move along them into a change of the row.
	axes, steps kernels.Panel
	// initialMeans holds the class means on the axes: as in training, and then shifted by fractionalShift either way.
	initialMeans []kernels.Panel
	// modes are the directions in which all classes move together: a channel's gain, or a ring's electrode shift.
	modes []classRows
	// coupling[k] says how far each class moves when a row of class k is learned from.
	coupling [][]float32
	// reliability, from 0 to 1, scales the learning rate. It is low where classes lie close, as those of single
	// fingers do, since a wrong guess would then move its class over the right one and keep it there.
	reliability float64
	// variances holds each class's Width, and logVariances their logarithms.
	variances, logVariances []float64

	// anchor is nil unless a class has the role Rest.
	anchor *anchor

	// placements starts with that of training. orders[p] lists a row's columns in the order that undoes placement p.
	placements []Placement
	orders     [][]int
	// priorCosts[p][q] is minus the log prior of placement q while p leads.
	priorCosts [][]float64
}

// classRows holds a vector on the axes for each class, twice: as a panel, and as plain slices.
type classRows struct {
	panel kernels.Panel
	rows  [][]float32
}

func newSpace(t *Tracker, l Layout) *space {
	s := &space{
		classes: len(t.Classes), dims: kernels.Pad(len(t.Axes)), stride: l.Stride,
		variances: seq.Map(t.Classes, func(c Class) float64 { return c.Width }),
		anchor:    newAnchor(t, l.Columns),
	}
	s.axes = kernels.NewPanel(s.dims, len(l.Columns))
	for j, axis := range t.Axes {
		s.axes.SetRow(j, axis)
	}
	s.steps = kernels.NewPanel(len(l.Columns), s.dims)
	for i := range l.Columns {
		step := make([]float32, s.dims)
		for j := range t.Steps {
			step[j] = t.Steps[j][i]
		}
		s.steps.SetRow(i, step)
	}
	s.logVariances = seq.Map(s.variances, math.Log)
	trained := s.project(t, func(c Class, i int) float64 { return c.Mean[i] })
	s.setInitialMeans(t, l, trained)
	s.setCoupling(trained, len(t.Axes))
	s.setModes(t, l)
	s.setPlacements(t.Priors, l)
	return s
}

// project makes a feature row for each class c, with value(c, i) in column i, and returns those rows on the axes.
func (s *space) project(t *Tracker, value func(c Class, i int) float64) classRows {
	projected := classRows{panel: kernels.NewPanel(s.classes, s.dims)}
	for k, c := range t.Classes {
		row := make([]float32, len(c.Mean))
		for i := range row {
			row[i] = float32(value(c, i))
		}
		point := make([]float32, s.axes.Padded())
		s.axes.Dots(point, row)
		projected.panel.SetRow(k, point)
		projected.rows = append(projected.rows, point[:s.dims])
	}
	return projected
}

// order lists a row's columns in the order that undoes p.
func (l Layout) order(p Placement) []int { return l.Order(l.Columns, p) }

// shifter returns a function that gives column i of a class's mean under step, which shifts no ring by more than one
// place. Where the adjacent electrode is not in use, it interpolates towards the next. It returns nil if no column
// changes.
func (l Layout) shifter(step Placement) func(c Class, i int) float64 {
	neighbours := l.Neighbours(step)
	order := feature.Permutation(l.Columns, seq.Map(neighbours, func(n Neighbour) int { return n.Channel }))
	shares, changes := make([]float64, len(order)), false
	for i, column := range l.Columns {
		if order[i] != i {
			shares[i] = min(neighbours[column.A].Nearness, neighbours[max(column.A, column.B)].Nearness)
			changes = changes || shares[i] > 0
		}
	}
	if !changes {
		return nil
	}
	return func(c Class, i int) float64 { return shares[i]*c.Mean[order[i]] + (1-shares[i])*c.Mean[i] }
}

// setInitialMeans interpolates the means under a fractional shift between the trained ones and those under a whole
// shift. Where a shift changes no column, as with electrodes that form no ring, there are only the trained means.
func (s *space) setInitialMeans(t *Tracker, l Layout, trained classRows) {
	s.initialMeans = []kernels.Panel{trained.panel}
	for _, shift := range []int{1, -1} {
		shifted := l.shifter(l.Rings.Alike(shift, false))
		if shifted == nil {
			continue
		}
		interpolate := func(c Class, i int) float64 { return c.Mean[i] + fractionalShift*(shifted(c, i)-c.Mean[i]) }
		s.initialMeans = append(s.initialMeans, s.project(t, interpolate).panel)
	}
}

// setCoupling derives coupling from the distances between the trained means,
// and reliability from the median distance of a class to its nearest neighbour.
func (s *space) setCoupling(trained classRows, axisCount int) {
	nearest := slices.Repeat([]float64{math.Inf(1)}, s.classes)
	distances := make([]float32, trained.panel.Padded())
	for k, mean := range trained.rows {
		trained.panel.Distances(distances, mean)
		coupling := make([]float32, len(distances))
		for other, distance := range distances[:s.classes] {
			separation := float64(distance) / float64(axisCount)
			coupling[other] = float32(commonDrift + nearDrift*math.Exp(-separation/2))
			if other != k {
				nearest[k] = min(nearest[k], separation)
			}
		}
		coupling[k] += ownDrift
		s.coupling = append(s.coupling, coupling)
	}
	slices.Sort(nearest)
	safety := min(1, nearest[s.classes/2]/safeSeparation)
	s.reliability = safety * safety * safety
}

// setModes lists one mode for each channel's gain, and two for each ring's electrode shift.
// It needs no knowledge of features: a gain moves each column of its channel in proportion
// to how much that column varies, which holds for levels and for their logarithms alike.
func (s *space) setModes(t *Tracker, l Layout) {
	for channel := range l.Count() {
		gain := func(c Class, i int) float64 {
			column := l.Columns[i]
			if column.A == channel && (column.B < 0 || column.B == channel) {
				return gainDrift * c.Deviation[i]
			}
			return 0
		}
		s.modes = append(s.modes, s.project(t, gain))
	}
	for ring := range l.Rings {
		left := l.shifter(l.Rings.shifted(ring, 1))
		right := l.shifter(l.Rings.shifted(ring, -1))
		if left == nil || right == nil {
			continue
		}
		// Electrodes that come to lie between two old places see the pattern both shifted and blurred.
		shift := func(c Class, i int) float64 { return shiftDrift * (left(c, i) - right(c, i)) / 2 }
		blur := func(c Class, i int) float64 { return shiftDrift * ((left(c, i)+right(c, i))/2 - c.Mean[i]) }
		s.modes = append(s.modes, s.project(t, shift), s.project(t, blur))
	}
}

// setPlacements lists the placements and their prior costs. That of a placement is the cost of the cheapest move
// to it: from the leader, from the placement of training, or from a placement prior, which costs more if it is rare.
func (s *space) setPlacements(priors []Prior, l Layout) {
	s.placements = Distinguishable(l.Electrodes, l.Rings.placements(), func(p Placement) Placement { return p })
	s.orders = seq.Map(s.placements, l.order)
	for _, leader := range s.placements {
		s.priorCosts = append(s.priorCosts, seq.Map(s.placements, func(p Placement) float64 {
			cost := min(l.Rings.moveCost(leader, p), l.Rings.moveCost(s.placements[0], p))
			for _, prior := range priors {
				cost = min(cost, l.Rings.moveCost(prior.Placement, p)-math.Log(prior.Share))
			}
			return cost
		}))
	}
}
