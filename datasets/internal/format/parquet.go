package format

import (
	"cmp"
	"net/url"
	"path"
	"slices"
	"strings"

	"myobench/datasets/internal/array"
	"myobench/datasets/internal/columns"
	"myobench/datasets/internal/parquetfile"
	"myobench/datasets/internal/source"
	"myobench/datasets/internal/table"
)

var parquetExtensions = []string{".parquet", ".parq", ".pq"}

var parquet = Format{
	Extensions: parquetExtensions,
	Holds: func(_ string, content *source.Content) bool {
		return content.StartsWith(parquetfile.Magic) || content.StartsWith(parquetfile.EncryptedMagic) && isBinary(content)
	},
	Open: func(content *source.Content, options Options) (table.Table, error) {
		whole, err := content.Whole()
		if err != nil {
			return nil, err
		}
		t, err := table.OpenParquet(whole, cmp.Or(options.Variable, options.Columns.Channels))
		if err != nil {
			return nil, err
		}
		for _, partition := range Partitions(content.Entry) {
			t.AddConstant(partition.Key, partition.Value)
		}
		if err := CheckVersion(t.Metadata[VersionKey]); err != nil {
			return nil, err
		}
		if trials := trialRows(t, content, options); trials != nil {
			return trials, nil
		}
		if options.KeepAll {
			err = t.KeepNested()
		}
		return t, err
	},
}

// trialRows reads a file that has a whole trial in each row, as a matrix or as a list for each channel.
// It returns nil if the file is a table of samples, or nothing that can be read.
func trialRows(t *table.Parquet, content *source.Content, options Options) table.Table {
	if !t.IsNested() || options.Transpose {
		return nil
	}
	if found, err := columns.Find(t, options.Columns); err == nil && !t.IsWholeList(found.Channels[0]) {
		return nil
	}
	root, err := array.ReadJSON(t.JSONLines(), content.Spend)
	if err != nil {
		return nil
	}
	options.Tabular = true
	trials, err := tableOf(root, content, options)
	if err != nil {
		return nil
	}
	return trials
}

// Partition is a folder named key=value, in which Hive, Spark, DuckDB and Arrow keep a column that is the same in all rows.
type Partition struct{ Folder, Key, Value string }

// Partitions returns those around a Parquet file. Above the folder that was opened, only keys with a role count.
func Partitions(entry *source.Entry) (found []Partition) {
	if !slices.Contains(parquetExtensions, extension(entry.Name)) {
		return nil
	}
	folders := strings.Split(path.Dir(entry.Path), "/")
	for i, folder := range slices.Backward(folders) {
		key, value, isPair := strings.Cut(folder, "=")
		if inside := len(folders)-i <= strings.Count(entry.Name, "/"); !isPair || key == "" || !inside && columns.RoleOf(key) < 0 {
			continue
		}
		if plain, err := url.PathUnescape(value); err == nil {
			value = strings.TrimPrefix(plain, "__HIVE_DEFAULT_PARTITION__") // That is null.
		}
		found = append(found, Partition{folder, key, value})
	}
	return found
}
