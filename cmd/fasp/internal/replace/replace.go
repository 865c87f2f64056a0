// Package replace gives a file new content, so that no reader and no crash sees half of it.
package replace

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
)

// File replaces the regular file that path leads to. It keeps the mode, and the owner if it may.
func File(path, content string) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	fresh, err := os.CreateTemp(filepath.Dir(path), ".fasp-*")
	if err != nil {
		return err
	}
	keepOwner(fresh, info)
	_, err = fresh.WriteString(content)
	if err = cmp.Or(err, fresh.Chmod(info.Mode()), fresh.Sync(), fresh.Close()); err == nil {
		err = os.Rename(fresh.Name(), path)
	}
	if err != nil {
		_ = os.Remove(fresh.Name()) // the first error is the one to tell
	}
	return err
}
