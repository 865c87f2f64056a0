package flp

import (
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns the content of a file as UTF-8 with "\n" line ends and no
// byte-order mark. It recognises UTF-8, UTF-16 and UTF-32, takes other text, and
// stray bytes in UTF-8, for Windows-1252, and refuses binary data. [Program.Parse] calls it.
func Decode(raw string) (string, error) {
	text := raw
	if enc := detectEncoding(raw); enc != nil {
		var err error
		if text, err = enc.NewDecoder().String(raw); err != nil {
			return "", errBinary
		}
	} else if !utf8.ValidString(raw) {
		text = decodeWindows(raw, hasUTF8(raw))
	}
	if looksBinary(text) {
		return "", errBinary
	}
	text = strings.TrimPrefix(text, "\uFEFF")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, nil
}

var errBinary = errors.New("this is a binary file, not the text of a program")

// detectEncoding returns nil unless the text is UTF-16 or UTF-32.
func detectEncoding(raw string) encoding.Encoding {
	switch {
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(raw, "\xff\xfe"), mostlyZero(raw, 1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(raw, "\xfe\xff"), mostlyZero(raw, 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decodeWindows reads Windows-1252. With mixed, it reads only the bytes that are no UTF-8 in that way.
func decodeWindows(raw string, mixed bool) string {
	var text strings.Builder
	text.Grow(len(raw) + len(raw)/16)
	for len(raw) > 0 {
		r, size := firstOfWindows(raw, mixed)
		text.WriteRune(r)
		raw = raw[size:]
	}
	return text.String()
}

func firstOfWindows(raw string, mixed bool) (r rune, size int) {
	if r, size = utf8.DecodeRuneInString(raw); size > 1 && mixed {
		return r, size
	}
	return charmap.Windows1252.DecodeByte(raw[0]), 1
}

// hasUTF8 reports whether raw has a character of several bytes that is no accident. In
// Windows-1252, a word's last letter and the marks after it can look like one, as in „Fuß“.
func hasUTF8(raw string) bool {
	const (
		closingMarks = "’‘”“»›…–—®™\u00a0"
		lastLatin    = 'ț' // the last letter of the European alphabets
	)
	for i, r := range raw {
		if _, size := utf8.DecodeRuneInString(raw[i:]); size > 1 {
			accident := r > lastLatin && i > 0 && isLower(raw[i-1]|0x20) &&
				strings.Trim(decodeWindows(raw[i+1:i+size], false), closingMarks) == ""
			if !accident {
				return true
			}
		}
	}
	return false
}

const sniffLength = 4096

// mostlyZero recognises UTF-16 without a mark: programs are mostly ASCII, so every other byte is zero.
func mostlyZero(raw string, parity int) bool {
	n, zeros := min(len(raw), sniffLength)/2, 0
	for i := range n {
		if raw[2*i+parity] == 0 && raw[2*i+1-parity] != 0 {
			zeros++
		}
	}
	return len(raw)%2 == 0 && 2*zeros > n
}

func looksBinary(text string) bool {
	head, controls := text[:min(len(text), sniffLength)], 0
	for i := range len(head) {
		if c := head[i]; c < '\t' || c > '\r' && c < 0x1a || c > 0x1b && c < ' ' {
			controls++
		}
	}
	return controls > 3 && 32*controls > len(head) || strings.IndexByte(text, 0) >= 0
}
