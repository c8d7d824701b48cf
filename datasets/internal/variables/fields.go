package variables

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
)

// channelName matches the key of a variable that is one channel.
var channelName = regexp.MustCompile(`^(s?emg|(.*emg)?(ch|chan|channel|electrode|sensor|pod))\d+$`)

// joinFields reads a record with a field for each column: a vector, or one vector for each trial.
// A field that is text or never changes is left out unless it is numbered: it is no signal, and may be personal.
func (s *signal) joinFields(request Request) {
	const fewColumns = 4
	var named, vectors []*variable
	for _, field := range s.fields {
		if channelName.MatchString(key(field.name)) && len(field.Shape) > 0 {
			named = append(named, field)
		}
		if field.isVector() && isNumeric(field.Value) && field.roleUnder(request) < 0 {
			if all, _ := changes(field.Value); all > 0 || withoutNumber(field.name) != field.name {
				vectors = append(vectors, field)
			}
		}
	}
	s.channels = len(named)
	if len(named) >= fewColumns && !named[0].isVector() {
		s.joinTrials(named, request)
		return
	}
	if len(vectors) == 0 || len(named) == 0 && len(vectors) < fewColumns && request.Columns.Channels == "" {
		return
	}
	s.joinVectors(named, vectors)
}

// joinVectors makes columns of the vectors that are as long as the named channels, or else of those with the commonest length.
func (s *signal) joinVectors(named, vectors []*variable) {
	lengths := map[int]int{}
	for _, field := range vectors {
		lengths[field.Len()]++
	}
	model := slices.MaxFunc(vectors, func(a, b *variable) int { return lengths[a.Len()] - lengths[b.Len()] })
	if i := slices.IndexFunc(named, (*variable).isVector); i >= 0 {
		model = named[i]
	}
	var cells []*array.Value
	for _, field := range s.fields {
		isChannel := slices.Contains(named, field) && field.isVector()
		if isChannel && field.Len() != model.Len() {
			s.fault = unequal(model, field)
		}
		if field.Len() == model.Len() && (isChannel || slices.Contains(vectors, field)) {
			s.names, cells = append(s.names, field.name), append(cells, field.Value)
		}
	}
	s.trials = []trial{{Value: array.Join(cells)}}
}

// joinTrials reads channels that each hold a vector for every trial: the rows of a matrix, or the items of a list.
func (s *signal) joinTrials(channels []*variable, request Request) {
	first := channels[0]
	vectorOf := func(channel *variable, i int) *array.Value {
		if channel.Kind == array.List {
			return channel.Items[i]
		}
		return channel.Slice(0, i)
	}
	for _, channel := range channels {
		// Matrices named emg1 and so on, or of an armband's width, are more likely recordings of their own.
		isMatrix := isNumeric(channel.Value) && len(channel.Shape) == 2 &&
			(request.Tabular || !isArmband(channel.Shape[1]) && withoutNumber(key(channel.name)) != "emg")
		if !isMatrix && (channel.Kind != array.List || len(channel.Shape) != 1) || channel.Shape[0] != first.Shape[0] {
			return
		}
	}
	var trials []trial
	for i := range min(first.Shape[0], maxTrials+1) {
		var cells []*array.Value
		for _, channel := range channels {
			vector := vectorOf(channel, i)
			if cells = append(cells, vector); vector.Kind != array.Array || len(vector.Shape) != 1 {
				return
			}
			if vector.Len() != cells[0].Len() {
				s.fault, cells[len(cells)-1] = unequal(first, channel), cells[0]
			}
		}
		trials = append(trials, trial{Value: array.Join(cells), item: i})
	}
	s.trials, s.items = trials, first.Shape[:1]
	for _, channel := range channels {
		s.names = append(s.names, channel.name)
	}
}

func withoutNumber(name string) string { return strings.TrimRight(name, "0123456789") }

func unequal(a, b *variable) error {
	return fmt.Errorf("the channels in %s and %s differ in length, so their samples cannot be matched: save them again", a, b)
}

// roleUnder returns the role that the user gave a variable, or else the one that its name suggests, or -1.
func (v *variable) roleUnder(request Request) columns.Role {
	for role, name := range request.Columns.Roles {
		if name != "" && (strings.EqualFold(name, v.name) || name == v.path()) {
			return columns.Role(role)
		}
	}
	return v.role
}
