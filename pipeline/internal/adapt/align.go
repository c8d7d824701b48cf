package adapt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"myobench/internal/seq"
)

// profile holds a session's mean row of each class, or nil for a class that it lacks.
type profile [][]float64

func (p profile) reordered(order []int) profile {
	turned := make(profile, len(p))
	for class, mean := range p {
		if mean != nil {
			turned[class] = make([]float64, len(mean))
			seq.Reorder(turned[class], mean, order)
		}
	}
	return turned
}

// offset is the mean of p - from over the classes that both have, and count is their number.
func (p profile) offset(from profile, cols int) (offset []float64, count int) {
	offset = make([]float64, cols)
	for class, mean := range p {
		if mean != nil && from[class] != nil {
			floats.Add(offset, mean)
			floats.Sub(offset, from[class])
			count++
		}
	}
	floats.Scale(1/float64(max(count, 1)), offset)
	return offset, count
}

// mismatch is the mean weighted squared distance between the class means of p and q once their
// offset is taken off. It is infinite unless they share two classes.
func (p profile) mismatch(q profile, weights []float64) float64 {
	offset, count := p.offset(q, len(weights))
	if count < 2 {
		return math.Inf(1)
	}
	sum := 0.0
	for class, mean := range p {
		if mean == nil || q[class] == nil {
			continue
		}
		for i, weight := range weights {
			d := mean[i] - q[class][i] - offset[i]
			sum += weight * d * d
		}
	}
	return sum / float64(count-1)
}

// consensus returns the class means of the average session, allowing for the offset of each.
func consensus(sessions []profile, cols int) profile {
	const rounds = 5 // One is enough unless sessions lack classes.
	typical := make(profile, len(sessions[0]))
	for range rounds {
		next, counts := make(profile, len(typical)), make([]float64, len(typical))
		for _, session := range sessions {
			offset, _ := session.offset(typical, cols)
			for class, mean := range session {
				if mean == nil {
					continue
				}
				if counts[class]++; next[class] == nil {
					next[class] = make([]float64, cols)
				}
				for i, sofar := range next[class] {
					next[class][i] += (mean[i] - offset[i] - sofar) / counts[class]
				}
			}
		}
		typical = next
	}
	return typical
}

// alignSessions returns for each session the index of the column order under which it best agrees
// with the others. orders[0] must change nothing.
func alignSessions(sessions []profile, orders [][]int, weights []float64) []int {
	const rounds, maxAnchors = 4, 16
	chosen := make([]int, len(sessions))
	if len(sessions) == 1 || len(orders) == 1 {
		return chosen
	}
	// The mean of sessions that disagree is a blur, so the start is the session that most others resemble as they are.
	var typical profile
	best := -1.0
	for s := 0; s < len(sessions); s += (len(sessions) + maxAnchors - 1) / maxAnchors {
		if likeness := resemblance(sessions, s, weights); likeness > best {
			typical, best = sessions[s], likeness
		}
	}
	aligned := make([]profile, len(sessions))
	for round := range rounds {
		settled, m := round > 0, newMatcher(typical, orders, weights)
		for s, session := range sessions {
			if closest := m.closest(session); round == 0 || closest != chosen[s] {
				chosen[s], aligned[s], settled = closest, session.reordered(orders[closest]), false
			}
		}
		if settled {
			break
		}
		typical = consensus(aligned, len(weights))
	}
	return chosen
}

// matcher finds the column order under which a session has the least mismatch with a typical one. No order
// changes the weighted length of a session's centred class means, so that is where their product with the typical ones is greatest.
type matcher struct {
	typical profile
	// targets holds, for each order, the typical class means, centred and weighted, with that order undone.
	targets []profile
}

func newMatcher(typical profile, orders [][]int, weights []float64) matcher {
	m, centre := matcher{typical: typical}, typical.centre(len(weights))
	for _, order := range orders {
		target := typical.reordered(order)
		for class, mean := range typical {
			for i, v := range mean {
				target[class][order[i]] = weights[i] * (v - centre[i])
			}
		}
		m.targets = append(m.targets, target)
	}
	return m
}

// closest returns the first of the best orders, or 0 unless the session shares two classes with the typical one.
func (m matcher) closest(session profile) int {
	shared := seq.Filter(seq.Indexes(len(session)), func(class int) bool { return session[class] != nil && m.typical[class] != nil })
	if len(shared) < 2 {
		return 0
	}
	centre := make([]float64, len(session[shared[0]]))
	for _, class := range shared {
		floats.AddScaled(centre, 1/float64(len(shared)), session[class])
	}
	centred, products := make([]float64, len(centre)), make([]float64, len(m.targets))
	for _, class := range shared {
		floats.SubTo(centred, session[class], centre)
		for i, target := range m.targets {
			products[i] += floats.Dot(centred, target[class])
		}
	}
	const rounding = 1e-9 // The weights make each term about 1.
	most := floats.Max(products)
	return max(0, slices.IndexFunc(products, func(product float64) bool { return product >= most-rounding }))
}

func resemblance(sessions []profile, to int, weights []float64) float64 {
	sum := 0.0
	for s, session := range sessions {
		if s != to {
			sum += 1 / (1 + session.mismatch(sessions[to], weights))
		}
	}
	return sum
}

// columnWeights gives the columns of each feature one weight, so that no feature counts for more
// by its unit, and turning the armband changes no distance.
func (l Layout) columnWeights(sessions []profile) []float64 {
	numbers, featureOf := map[string]int{}, make([]int, len(l.Columns))
	for i, column := range l.Columns {
		if _, seen := numbers[column.Feature]; !seen {
			numbers[column.Feature] = len(numbers)
		}
		featureOf[i] = numbers[column.Feature]
	}
	spread, count := make([]float64, len(numbers)), make([]float64, len(numbers))
	for _, session := range sessions {
		centre := session.centre(len(l.Columns))
		for _, mean := range session {
			for i, v := range mean {
				spread[featureOf[i]] += (v - centre[i]) * (v - centre[i])
				count[featureOf[i]]++
			}
		}
	}
	weights := make([]float64, len(l.Columns))
	for i, feature := range featureOf {
		if spread[feature] > 0 {
			weights[i] = count[feature] / spread[feature]
		}
	}
	return weights
}

// centre is the mean of the class means.
func (p profile) centre(cols int) []float64 {
	origin := slices.Repeat(profile{make([]float64, cols)}, len(p))
	centre, _ := p.offset(origin, cols)
	return centre
}
