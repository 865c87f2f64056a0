package flp_test

import (
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
)

func TestEncodeKeepsTheFormOfAFile(t *testing.T) {
	tests := []struct{ name, original, want string }{ // a becomes b
		{"UTF-8", "a. % é\n", "b. % é\n"},
		{"mark and CRLF", "\uFEFFa.\r\n", "\uFEFFb.\r\n"},
		{"CR and the end mark of DOS", "a.\r\x1a", "b.\r\x1a"},
		{"most line ends win", "a.\nc.\r\nd.\r\n", "b.\r\nc.\r\nd.\r\n"},
		{"Windows-1252", "a. % \xe9\x80\x81\n", "b. % \xe9\x80\x81\n"},
		{"a stray byte in UTF-8", "a. % é \xe9 é\n", "b. % é \xe9 é\n"},
		{"UTF-16", "\xff\xfea\x00\xe9\x00\r\x00\n\x00", "\xff\xfeb\x00\xe9\x00\r\x00\n\x00"},
		{"UTF-16 without a mark", "\x00a\x00.", "\x00b\x00."},
		{"UTF-32", "\x00\x00\xfe\xff\x00\x00\x00a", "\x00\x00\xfe\xff\x00\x00\x00b"},
	}
	for _, tt := range tests {
		text, _ := flp.Decode(tt.original)
		if got, err := flp.Encode(strings.ReplaceAll(text, "a", "b"), tt.original); got != tt.want {
			t.Errorf("%s: got %q, %v, want %q", tt.name, got, err, tt.want)
		}
	}
	if got, err := flp.Encode("% é →\n", "% \xe9\n"); err != nil || got != "% \xe9 →\n" {
		t.Errorf("a character that Windows-1252 lacks: got %q, %v", got, err)
	}
	if got, err := flp.Encode("% Ã©\n", "% \xc3 \xa9\n"); err == nil {
		t.Errorf("%q would be read as UTF-8", got)
	}
}
