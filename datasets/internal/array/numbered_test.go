package array

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"myobench/internal/seq"
)

const longRows = 50_000

// longObject has a member for each row, named by the format key, as pandas writes a table with orient="index".
func longObject(key string, rows []int) string {
	members := seq.Map(rows, func(row int) string {
		return fmt.Sprintf(`"`+key+`":{"a":%[1]d,"pair":[1,%[1]d],"label":"g%[1]d"}`, row)
	})
	return "{" + strings.Join(members, ",") + "}"
}

func TestLongNumberedObjectsTakeTheMemoryOfTheirCells(t *testing.T) {
	shuffled := rand.New(rand.NewPCG(1, 2)).Perm(longRows)
	for _, rows := range [][]int{seq.Indexes(longRows), shuffled} {
		v, err := ReadJSON(strings.NewReader(longObject("%d", rows)), budgetOf(160*longRows))
		if err != nil {
			t.Fatal(err)
		}
		for row := range longRows {
			got := fmt.Sprint(v.Field("a").At(row), v.Field("pair").Cell(row, 1), v.Field("label").At(row))
			if want := fmt.Sprintf("%d %[1]d g%[1]d", row); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func TestOtherLongObjectsAreRefusedInLittleMemory(t *testing.T) {
	rows := seq.Indexes(longRows)
	for _, c := range []struct{ content, want string }{
		{longObject("2020-01-01T%d", rows), `orient="records"`},
		{strings.TrimSuffix(longObject("%d", rows), "}") + `,"note":1}`, `orient="records"`},
		{longObject("%d", append(rows, 40_000)), "a name twice"},
	} {
		_, err := ReadJSON(strings.NewReader(c.content), budgetOf(160*longRows))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
