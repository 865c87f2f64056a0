package workspace

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxEntries bounds the search of a folder, which may be a whole home.
const maxEntries = 20_000

// includers returns the files that may have an #include: the open ones, and those in the folders and beside f.
func (w *Workspace) includers(f *File) (files []*File) {
	seen := map[string]bool{}
	add := func(f *File) {
		if !seen[f.key] && f.mayInclude() {
			files, seen[f.key] = append(files, f), true
		}
	}
	for _, open := range w.openFiles() {
		add(open)
	}
	folders := w.folders
	if filepath.IsAbs(f.Path) {
		folders = append([]string{filepath.Dir(f.Path)}, folders...)
	}
	for _, folder := range slices.Compact(folders) {
		for _, path := range sourcesIn(folder) {
			if !w.mayInclude(path) {
				continue
			}
			if found, err := w.read(path); err == nil {
				add(found)
			}
		}
	}
	return files
}

// A stamp tells the versions of a file apart without reading it.
type stamp struct {
	path           string
	size, modified int64
}

// mayInclude remembers the files that do not, since a folder of instances can hold gigabytes.
func (w *Workspace) mayInclude(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	version := stamp{path, info.Size(), info.ModTime().UnixNano()}
	if _, known := w.disk.leaves.Load(version); known {
		return false
	}
	content, err := readRegular(path)
	if err == nil && newFile(path, content).mayInclude() {
		return true
	}
	w.disk.leaves.Store(version, true)
	return false
}

// sourcesIn goes breadth first, so that the limit cuts off what is farthest.
func sourcesIn(folder string) (paths []string) {
	for queue, count := []string{folder}, 0; len(queue) > 0 && count < maxEntries; queue = queue[1:] {
		entries, _ := os.ReadDir(queue[0]) // what cannot be read has no programs for us
		count += len(entries)
		for _, entry := range entries {
			switch path := filepath.Join(queue[0], entry.Name()); {
			case strings.HasPrefix(entry.Name(), "."):
			case entry.IsDir():
				queue = append(queue, path)
			case slices.Contains([]string{".lp", ".flp", ".asp"}, strings.ToLower(filepath.Ext(path))):
				paths = append(paths, path)
			}
		}
	}
	return paths
}
