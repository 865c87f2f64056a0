package flp

import (
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Encode is the inverse of [Decode]. It returns text with the encoding and the marks of
// the file original, and with its most frequent line end. It fails if that would not read back as text.
func Encode(text, original string) (string, error) {
	wide, plain := detectEncoding(original), original
	if wide != nil {
		plain, _ = wide.NewDecoder().String(original) // what is damaged is replaced, and is no error
	}
	raw := text
	if !utf8.ValidString(plain) {
		raw = encodeWindows(text, plain)
	}
	raw = strings.ReplaceAll(raw, "\n", lineEndOf(plain))
	if strings.HasPrefix(plain, "\uFEFF") {
		raw = "\uFEFF" + raw
	}
	if strings.HasSuffix(plain, "\x1a") {
		raw += "\x1a"
	}
	if wide != nil {
		raw, _ = wide.NewEncoder().String(raw) // the check below sees a failure
	}
	if again, err := Decode(raw); err != nil || again != text {
		return "", errors.New("the new text cannot be written in the encoding of this file")
	}
	return raw, nil
}

func lineEndOf(text string) string {
	pairs := strings.Count(text, "\r\n")
	switch feeds, returns := strings.Count(text, "\n")-pairs, strings.Count(text, "\r")-pairs; {
	case feeds >= max(pairs, returns):
		return "\n"
	case pairs >= returns:
		return "\r\n"
	}
	return "\r"
}

// encodeWindows spells the n-th use of a character as original does, which may mix Windows-1252 with UTF-8.
func encodeWindows(text, original string) string {
	mixed, spellings := hasUTF8(original), map[rune][]string{}
	for rest := strings.TrimPrefix(original, "\uFEFF"); rest != ""; {
		r, size := firstOfWindows(rest, mixed)
		if r >= utf8.RuneSelf {
			spellings[r] = append(spellings[r], rest[:size])
		}
		rest = rest[size:]
	}
	var raw strings.Builder
	for _, r := range text {
		if known := spellings[r]; len(known) > 0 {
			raw.WriteString(known[0])
			spellings[r] = known[1:]
		} else if b, ok := charmap.Windows1252.EncodeRune(r); ok && !mixed {
			raw.WriteByte(b)
		} else {
			raw.WriteRune(r)
		}
	}
	return raw.String()
}
