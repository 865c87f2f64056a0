// Package workspace answers an editor's questions about the files that it has open, and those that
// #include ties to them. It works in byte offsets and knows no protocol. It never grounds, and runs no script.
package workspace

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A Workspace is the state of an editor at one moment. Many goroutines may use it at once.
type Workspace struct {
	folders  []string
	open     map[string]*File // by key
	disk     *diskCache
	programs sync.Map // by the *File at the root, a func() *Program
}

// A diskCache is shared by all states of one editor.
type diskCache struct {
	files  sync.Map // by key, the last *File read, so that its tokens serve again
	leaves sync.Map // the stamps of files without #include
}

// New returns a workspace with no open file. The folders are searched for files that include others.
func New(folders ...string) *Workspace {
	return &Workspace{folders: folders, open: map[string]*File{}, disk: &diskCache{}}
}

// Refreshed returns a workspace that reads the disk anew.
func (w *Workspace) Refreshed() *Workspace {
	return &Workspace{folders: w.folders, open: maps.Clone(w.open), disk: w.disk}
}

// With returns a workspace in which a file is open with this content.
func (w *Workspace) With(path, content string) *Workspace {
	next, f := w.Refreshed(), newFile(path, content)
	if rest, hasMark := strings.CutPrefix(content, "\uFEFF"); hasMark { // in an editor's text, it takes a column
		f = newFile(path, " "+rest)
		f.Content = content
	}
	next.open[f.key] = f
	return next
}

// Without returns a workspace in which a file is closed.
func (w *Workspace) Without(path string) *Workspace {
	next := w.Refreshed()
	delete(next.open, keyOf(path))
	return next
}

// File returns an open file, or nil.
func (w *Workspace) File(path string) *File { return w.open[keyOf(path)] }

func (w *Workspace) openFiles() []*File {
	return slices.SortedFunc(maps.Values(w.open), func(a, b *File) int { return strings.Compare(a.key, b.key) })
}

// keyOf is the same for all paths to a file.
func keyOf(path string) string {
	path = absolute(path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// absolute does not clean the path, since "link/.." is not ".".
func absolute(path string) string {
	if working, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		return working + string(filepath.Separator) + path
	}
	return path
}

// maxFileSize keeps the tokens of an instance from filling the memory.
const maxFileSize = 16 << 20

// read prefers the editor's text to the disk's.
func (w *Workspace) read(path string) (*File, error) {
	key := keyOf(path)
	if f := w.open[key]; f != nil {
		return f, nil
	}
	content, err := readRegular(path)
	if err != nil {
		return nil, err
	}
	if last, ok := w.disk.files.Load(key); ok && last.(*File).Content == content {
		return last.(*File), nil
	}
	if path = absolute(path); keyOf(filepath.Clean(path)) != key {
		path = key
	}
	f := newFile(filepath.Clean(path), content)
	w.disk.files.Store(key, f)
	return f, nil
}

// readRegular refuses a pipe or a device, which could block the server or be its own input.
func readRegular(path string) (string, error) {
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return "", errors.New("no such file")
	case err != nil:
		return "", err
	case !info.Mode().IsRegular():
		return "", errors.New("this is not a regular file")
	case info.Size() > maxFileSize:
		return "", errors.New("the language server reads files of up to 16 MB")
	}
	data, err := os.ReadFile(path)
	return string(data), err
}
