package ingest

import (
	"bytes"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const saveAsXLSX = `open it in your spreadsheet program and save it as "Excel Workbook (.xlsx)"`

// IsWorkbook reports whether data starts as a workbook does, and not as JSON.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK")) }

// sniff tells a workbook from JSON by content, and says what to do about
// anything else.
func sniff(data []byte) (isWorkbook bool, err error) {
	tooLarge := func(kind string, limit int) error {
		return refusal(fmt.Sprintf("the %s is larger than the limit of %d MB", kind, limit>>20), "remove what is not needed, or split the period")
	}
	switch {
	case IsWorkbook(data) && len(data) > MaxWorkbook:
		return false, tooLarge("workbook", MaxWorkbook)
	case IsWorkbook(data):
		return true, nil
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		if bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00a\x00c\x00k")) {
			return false, refusal("the workbook is encrypted with a password", "remove the password and save it again as .xlsx")
		}
		return false, refusal("the file is an old .xls workbook, or is encrypted", saveAsXLSX+", with no password")
	case len(data) > MaxJSON:
		return false, tooLarge("file", MaxJSON)
	}
	head := toUTF8(data[:min(len(data), 4096)])
	switch head = bytes.TrimSpace(head); {
	case len(head) == 0 && len(data) <= 4096:
		return false, refusal("the file is empty", "send an .xlsx workbook or a JSON problem")
	case len(head) == 0 || head[0] == '{' || head[0] == '[':
		return false, nil
	case bytes.HasPrefix(head, []byte("//")) || bytes.HasPrefix(head, []byte("/*")):
		return false, refusal("the file starts with a comment, which JSON does not allow", "remove the comments")
	case head[0] == '`':
		return false, refusal("the file starts with a Markdown code fence", "remove the lines of backticks around the JSON")
	case head[0] == '<':
		return false, refusal("the file is XML or a web page, not a workbook", saveAsXLSX)
	case !bytes.ContainsRune(head, 0) && !bytes.HasPrefix(head, []byte("%PDF")) && bytes.ContainsAny(head, ",;\t"):
		return false, refusal("the file looks like CSV, which cannot hold the Doctors and Shifts sheets",
			"put the tables into one workbook and save it as .xlsx; the template shows how")
	}
	return false, refusal("the file is neither an .xlsx workbook nor JSON", "start from the template, and save it as .xlsx")
}

// toUTF8 drops a byte-order mark, and decodes UTF-16 and UTF-32 with or without one.
func toUTF8(data []byte) []byte {
	var from encoding.Encoding
	switch has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }; {
	case len(data) < 4:
	case has("\xff\xfe\x00\x00") || data[0] != 0 && data[1] == 0 && data[2] == 0:
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\x00\x00"):
		from = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case has("\xff\xfe") || data[0] != 0 && data[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case has("\xfe\xff") || data[0] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	if from != nil {
		if decoded, err := from.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	return bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
}
