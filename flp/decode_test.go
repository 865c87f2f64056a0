package flp_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/fasp-solver/fasp/flp"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "% café\ntown(\"A Coruña\").\nvisit(T) :- town(T).\n"
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"byte-order mark":         "\uFEFF" + clean,
		"UTF-16 little-endian":    encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 big-endian":       encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 without a mark":   encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":            encode(charmap.Windows1252),
		"bare carriage returns":   strings.ReplaceAll(clean, "\n", "\r"),
		"no final newline":        strings.TrimSpace(clean),
		"tabs and no-break space": strings.Replace(clean, " :- ", "\t:-\u00a0", 1),
		"files joined end to end": strings.Replace(clean, "visit", "\uFEFFvisit", 1) + "\x1a",
	} {
		var p flp.Program
		if err := p.Parse("t", text, flp.ASP); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := "% café\n" + printed(t, &p, flp.ASP); got != clean {
			t.Errorf("%s reads as %q", name, got)
		}
	}
	if _, err := flp.Decode("\x7fELF\x02\x01\x01\x00\x00"); err == nil {
		t.Error("a binary file is accepted")
	}
}

func TestWindowsBytesAmongUTF8(t *testing.T) {
	for _, tt := range []struct{ name, raw, want string }{
		{"in a comment", "% caf\xe9\np(\"Coruña\").", "% café\np(\"Coruña\")."},
		{"in the same string", "p(\"Zürich \x96 Gen\xe8ve, 東京\").", "p(\"Zürich – Genève, 東京\")."},
		{"after a byte-order mark", "\uFEFFp(\"\x80\").", "p(\"€\")."},
		{"beside Cyrillic", "p(\"л\"). % \xa9", "p(\"л\"). % ©"},
		{"at the end", "% ñ \xc3", "% ñ Ã"},
		{"German quotes that look like UTF-8", "p(\"\x84Fu\xdf\x93\").", "p(\"„Fuß“\")."},
		{"French quotes that look like UTF-8", "p(\"\xab\xa0caf\xe9\xa0\xbb\").", "p(\"«\u00a0café\u00a0»\")."},
	} {
		if got, err := flp.Decode(tt.raw); err != nil || got != tt.want {
			t.Errorf("%s: got %q and %v, want %q", tt.name, got, err, tt.want)
		}
	}
}
