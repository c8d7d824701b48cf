package array

import (
	"cmp"
	"fmt"
	"io"
)

type jsonParser struct {
	meter
	*jsonScanner
}

// ReadJSON reads UTF-8 JSON as a stream, holding only its values. Several values, as in JSON Lines, are a list.
// Python's NaN and Infinity are missing values, and true and false are 1 and 0. Comments and final commas are passed over.
// A last line that is cut off is left out, which the root's Damage says.
func ReadJSON(r io.Reader, budget Budget) (*Value, error) {
	p := &jsonParser{meter{budget: budget}, newJSONScanner(r)}
	first, err := p.value(0)
	if err != nil || p.peek() == endOfFile {
		return first, cmp.Or(p.failure, err)
	}
	l := &list{meter: &p.meter}
	damage := ""
	for l.add(tupleAsRecord(first)); p.peek() != endOfFile; {
		if p.peek() == ',' { // Some loggers end each line so.
			p.skip()
			continue
		}
		line := p.line
		err := p.item(l, 0)
		if err == nil {
			continue
		}
		if p.peek() != endOfFile || p.line > line+1 || l.count < manyKeys { // Only a long log loses little by that.
			return nil, err
		}
		damage = "the last line is cut off"
	}
	root := l.value(l.count)
	if err := cmp.Or(p.failure, p.err); err != nil {
		return nil, err
	}
	root.Damage = damage
	return root, nil
}

func (p *jsonParser) value(depth int) (*Value, error) {
	if depth > maxDepth {
		return nil, errTooDeep
	}
	switch p.peek() {
	case '[':
		l := &list{meter: &p.meter}
		if err := p.each(']', func() error { return p.item(l, depth+1) }); err != nil {
			return nil, err
		}
		return l.value(l.count), p.err
	case '{':
		return p.object(depth)
	}
	c, err := p.cell()
	p.take(valueBytes + len(c.Text))
	return scalar(c), cmp.Or(err, p.err)
}

// item adds the next value to a list.
func (p *jsonParser) item(l *list, depth int) error {
	if next := p.peek(); next == '[' || next == '{' {
		v, err := p.value(depth)
		if err != nil {
			return err
		}
		l.add(tupleAsRecord(v))
		return p.err
	}
	c, err := p.cell()
	if err != nil {
		return err
	}
	p.take(len(c.Text))
	l.addCell(c)
	return p.err
}

// each reads the members of the list or object that starts at the next byte.
func (p *jsonParser) each(closer int, member func() error) error {
	for p.skip(); p.peek() != closer; {
		if err := member(); err != nil {
			return err
		}
		if next := p.peek(); next == ',' {
			p.skip()
		} else if next != closer {
			return p.expected("a comma or " + string(rune(closer)))
		}
	}
	p.skip()
	return nil
}

// object reads a record, or a list if its members are many and numbered. Once it has more members than a record may,
// the rest go straight into that list, which keeps only their cells.
func (p *jsonParser) object(depth int) (*Value, error) {
	record, seen := &Value{Kind: Record}, map[string]bool{}
	var long *numberedList
	variables := 0
	err := p.each('}', func() error {
		name, v, err := p.member(depth, seen)
		switch {
		case err != nil:
			return err
		case long != nil && !isNumber(name):
			return errLongObject
		case long != nil:
			long.addMember(name, v)
			return p.err
		}
		record.Names, record.Items, seen[name] = append(record.Names, name), append(record.Items, v), true
		variables += 1 + len(v.Names)
		if variables > MaxVariables && len(record.Names) > manyKeys {
			long, record = asNumberedList(record, &p.meter), nil
			if long == nil {
				return errLongObject
			}
		}
		return nil
	})
	p.take(valueBytes)
	switch {
	case err != nil || p.err != nil:
		return nil, cmp.Or(err, p.err)
	case long != nil && long.repeats():
		return nil, fmt.Errorf("has a name twice in the object that ends in line %d: number the rows anew", p.line)
	case long != nil:
		return long.sorted(), p.err
	}
	if short := asNumberedList(record, &p.meter); short != nil {
		return short.sorted(), p.err
	}
	if len(record.Items) > 0 {
		record.addIndex(record.Items[0].index)
	}
	return record, nil
}

// member reads a name that is not among seen, and its value.
func (p *jsonParser) member(depth int, seen map[string]bool) (string, *Value, error) {
	if p.peek() != '"' {
		return "", nil, p.expected("a name in double quotes")
	}
	name, err := p.quoted()
	switch {
	case err != nil:
		return "", nil, err
	case seen[name]:
		return "", nil, p.expected("a name that this object has not used yet")
	case p.peek() != ':':
		return "", nil, p.expected("a colon")
	}
	p.skip()
	p.take(len(name))
	v, err := p.value(depth + 1)
	return name, v, err
}
