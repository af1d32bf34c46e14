package output

import (
	"io"
	"strconv"
	"strings"
)

// advisorsName is the starter list of people that convert writes if it met any advisor.
const advisorsName = "advisors.csv"

// advisorsHeader has the columns of a site's list of people, and two that the
// list's reader passes over. So the guesses merge nobody until a librarian
// moves them to the variants.
const advisorsHeader = "\ufeffname,count,likely variants,variants,orcid,cvu,rn,ca,curp\r\n"

func (f *Folder) writeAdvisors(w io.Writer) error {
	row := []byte(advisorsHeader)
	for advisor := range f.advisors.All() {
		row = append(appendCell(row, advisor.Name), ',')
		row = append(strconv.AppendInt(row, int64(advisor.Count), 10), ',')
		row = append(appendCell(row, strings.Join(advisor.Likely, " | ")), ",,,,,,\r\n"...)
		if _, err := w.Write(row); err != nil {
			return err
		}
		row = row[:0]
	}
	return nil
}
