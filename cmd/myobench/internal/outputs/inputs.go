package outputs

import (
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"myobench/internal/file/atomicfile"
	"myobench/internal/file/pattern"
	"myobench/internal/seq"
	"myobench/internal/usage"
)

// filesIn yields the plain files at path as the loader finds them: through links, and without hidden ones.
func filesIn(path string) iter.Seq2[string, fs.FileInfo] {
	return func(yield func(string, fs.FileInfo) bool) {
		visited := map[string]bool{}
		for queue := []string{path}; len(queue) > 0; queue = queue[1:] {
			info, err := os.Stat(queue[0])
			if err == nil && info.Mode().IsRegular() && !yield(queue[0], info) {
				return
			}
			if err != nil || !info.IsDir() {
				continue
			}
			target, _ := filepath.EvalSymlinks(queue[0])
			if visited[target] {
				continue
			}
			visited[target] = true
			entries, _ := os.ReadDir(queue[0]) // What cannot be listed cannot be loaded either.
			for _, entry := range entries {
				if !strings.HasPrefix(entry.Name(), ".") {
					queue = append(queue, filepath.Join(queue[0], entry.Name()))
				}
			}
		}
	}
}

// namedLike reports whether a pattern fits the path of a file, or of the one that it links to.
func namedLike(path, text string) bool {
	p, err := pattern.Parse(text, func(name string) (string, error) { return strings.ToLower(name), nil })
	if err != nil {
		return false
	}
	paths := seq.Map([]string{path, atomicfile.Resolve(path)}, func(path string) string {
		absolute, _ := filepath.Abs(path) // Without a working folder, nothing can be written either.
		return filepath.ToSlash(absolute)
	})
	return slices.ContainsFunc(paths, func(path string) bool { return p.Among(paths).Match(path, 0) != nil })
}

// KeepInput is the guard for an output whose recordings the user has asked to replace. It returns
// a usage error if a file at out is also, through a link, one of the files at input.
func KeepInput(out Output, input string) error {
	bySize := map[int64][]fs.FileInfo{}
	for _, info := range filesIn(out.Path) {
		bySize[info.Size()] = append(bySize[info.Size()], info)
	}
	for path, read := range filesIn(input) {
		if slices.ContainsFunc(bySize[read.Size()], func(info fs.FileInfo) bool { return os.SameFile(info, read) }) {
			return usage.Errorf("%v could replace %s, which is the source or part of it: write somewhere else", out, path)
		}
	}
	return nil
}
