package flp

import (
	"os"
	"path/filepath"
)

// Package filepath takes "link/.." for ".", but the system goes up from where the link
// leads. So no path here is cleaned before the system has agreed.

// findInclude looks where clingo does: in the working folder, beside the including file, and along CLINGOPATH.
func findInclude(name, includer string) string {
	if filepath.IsAbs(name) {
		return name
	}
	beside, _ := filepath.Split(includer)
	for _, folder := range append([]string{"", beside}, filepath.SplitList(os.Getenv("CLINGOPATH"))...) {
		path := joinPath(folder, name)
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return shortPath(path)
		}
	}
	return name
}

func joinPath(folder, name string) string {
	if folder == "" || os.IsPathSeparator(folder[len(folder)-1]) {
		return folder + name
	}
	return folder + string(filepath.Separator) + name
}

// shortPath cleans a path for messages, if it then still leads to the same folder.
func shortPath(path string) string {
	folder, _ := filepath.Split(path)
	actual, err := os.Stat(folder + ".")
	cleaned, cleanedErr := os.Stat(filepath.Clean(folder))
	if err == nil && cleanedErr == nil && os.SameFile(actual, cleaned) {
		return filepath.Clean(path)
	}
	return path
}

// canonicalPath is the same for all paths to a file.
func canonicalPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if filepath.IsAbs(path) {
		return path
	}
	working, _ := os.Getwd() // without one, the relative path has to do
	if resolved, err := filepath.EvalSymlinks(working); err == nil {
		working = resolved
	}
	return filepath.Join(working, path)
}
