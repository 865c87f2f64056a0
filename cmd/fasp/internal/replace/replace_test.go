//go:build unix

package replace

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestFileKeepsModeAndLinkAndOldReaders(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "a.lp"), filepath.Join(folder, "link.lp")
	if err := errors.Join(os.WriteFile(path, []byte("old"), 0o600), os.Chmod(path, 0o754), os.Symlink("a.lp", link)); err != nil {
		t.Fatal(err)
	}
	reader, err := os.Open(path)
	if err = errors.Join(err, File(link, "new")); err != nil {
		t.Fatal(err)
	}
	old, _ := io.ReadAll(reader)
	now, _ := os.ReadFile(path)
	if string(old) != "old" || string(now) != "new" || reader.Close() != nil {
		t.Errorf("an open reader sees %q, and a new one %q", old, now)
	}
	if info, err := os.Stat(path); err != nil || info.Mode() != 0o754 {
		t.Errorf("the file is now %v, %v", info, err)
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 2 || entries[1].Type() != os.ModeSymlink {
		t.Errorf("the folder has %v", entries)
	}
	if File(folder, "new") == nil {
		t.Error("a folder is replaced")
	}
}
