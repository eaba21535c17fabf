package web

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/yeqown/go-qrcode/v2"
)

// A slip is one doctor's link, to cut out and hand over.
type slip struct {
	linkView
	Code qrCode
}

func linkSheet(c *call) error {
	views, err := c.linkViews()
	if err != nil {
		return err
	}
	page := struct {
		Ward, Title, Warning string
		Slips                []slip
		// Without names the doctors who have no link.
		Without []string
	}{Ward: c.ward, Title: c.wardTitle(), Warning: reachWarning(c.origin())}
	for _, v := range views {
		if v.URL == "" {
			page.Without = append(page.Without, v.Name)
			continue
		}
		code, err := qrCodeOf(v.URL)
		if err != nil {
			return err
		}
		page.Slips = append(page.Slips, slip{v, code})
	}
	return render(c, http.StatusOK, "link_sheet", frame{Title: "Doctors' links", Ward: c.ward}, page)
}

// A qrCode is an SVG path in a square of Size, which includes its margin.
type qrCode struct {
	Size int
	Path string
}

func qrCodeOf(text string) (drawn qrCode, err error) {
	code, err := qrcode.NewWith(text, qrcode.WithErrorCorrectionLevel(qrcode.ErrorCorrectionMedium))
	if err == nil {
		err = code.Save(&drawn)
	}
	return drawn, err
}

// Write draws each run of dark modules as one line.
func (q *qrCode) Write(matrix qrcode.Matrix) error {
	const margin = 4 // Scanners need that many light modules around a code.
	var path strings.Builder
	for y, row := range matrix.Bitmap() {
		for x := 0; x < len(row); x++ {
			start := x
			for x < len(row) && row[x] {
				x++
			}
			if x > start {
				fmt.Fprintf(&path, "M%d %d.5h%d", start+margin, y+margin, x-start)
			}
		}
	}
	q.Size = matrix.Width() + 2*margin
	q.Path = path.String()
	return nil
}

// Close completes [qrcode.Writer].
func (q *qrCode) Close() error { return nil }
