package report

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"marc2dspace/mapping"
	"marc2dspace/mapping/profile"
	"marc2dspace/marc"
)

// subfieldsSeen tells, for each numeric tag, the subfield codes met in it.
type subfieldsSeen [1000]uint64

// anySubfield is the bit that says that a tag was met at all.
const anySubfield = 1

// codeBit gives a to z and 0 to 9 a bit each.
func codeBit(code rune) uint64 {
	if code >= 'a' {
		return 1 << (code & 31)
	}
	return 1 << (code & 63)
}

func (s *subfieldsSeen) add(record *marc.Record) {
	for i := range record.Fields {
		f := &record.Fields[i]
		if len(f.Tag) != 3 || f.Tag[0]-'0' > 9 || f.Tag[1]-'0' > 9 || f.Tag[2]-'0' > 9 {
			continue
		}
		codes := uint64(anySubfield)
		for j := range f.Subfields {
			codes |= codeBit(f.Subfields[j].Code)
		}
		s[int(f.Tag[0]-'0')*100+int(f.Tag[1]-'0')*10+int(f.Tag[2]-'0')] |= codes
	}
}

var selectorSyntax = regexp.MustCompile(`(?:^|,)\s*(\d[\dXx]{0,2})(?:/[\d-]+)?((?:\s*\$\s*[a-z0-9])*)`)

// has reports whether a row's source is MARC and, if so, whether any record had it.
func (s *subfieldsSeen) has(source string) (isMARC, seen bool) {
	if source == "" || source[0]-'0' > 9 {
		return false, false
	}
	for _, selector := range selectorSyntax.FindAllStringSubmatch(source, -1) {
		var codes uint64
		for _, code := range strings.NewReplacer("$", "", " ", "").Replace(selector[2]) {
			codes |= codeBit(code)
		}
		if codes == 0 {
			codes = anySubfield
		}
		// The tags are digits, once any X is replaced.
		tag := strings.ToUpper(selector[1])
		from, _ := strconv.Atoi(strings.ReplaceAll(tag, "X", "0"))
		to, _ := strconv.Atoi(strings.ReplaceAll(tag, "X", "9"))
		seen = seen || slices.ContainsFunc(s[from:to+1], func(met uint64) bool { return met&codes != 0 })
	}
	return true, seen
}

// idleRows are the rows that never fired, by the likely reason. Most of a table
// is idle in any one catalogue, and only the first list calls for a look.
type idleRows struct {
	// Suspect rows serve a field that is expected, and that no item has.
	Suspect rowList
	// Unmet rows found their source, but never met their condition or got
	// anything out of their clean-ups.
	Unmet      rowList
	NoSource   rowList // no record has their source
	Reserve    rowList // fallbacks, checks, and rows that read settings or other values
	OtherKinds rowList // for resource types that the run did not meet
}

type rowList struct {
	Rows []mapping.Row
	N    int
}

func (l *rowList) add(row mapping.Row) {
	const rowsShown = 100
	if l.N++; l.N <= rowsShown {
		l.Rows = append(l.Rows, mapping.Row{
			Table: keep(tableName(row.Table), shortText), Number: row.Number,
			Target: keep(row.Target, shortText), Source: keep(row.Source, shortText), When: keep(row.When, longText),
		})
	}
}

// tableName leaves of a table's path only its profile's folder.
func tableName(path string) string {
	parts := strings.FieldsFunc(path, func(r rune) bool { return r == '/' || r == '\\' })
	return strings.Join(parts[max(0, len(parts)-2):], "/")
}

var fallbackSyntax = regexp.MustCompile(`(?i)\b(otherwise|target is empty)\b`)

// isOwn reports whether a row is in the profile's own table, and not inherited.
func (r *Report) isOwn(row mapping.Row) bool {
	return row.Table == r.profile.Folder().Path(profile.MappingFile)
}

func (r *Report) idleRows(neverFired []mapping.Row) idleRows {
	var own, inherited []mapping.Row
	for _, row := range neverFired {
		if r.isOwn(row) {
			own = append(own, row)
		} else {
			inherited = append(inherited, row)
		}
	}
	var idle idleRows
	for _, row := range append(own, inherited...) {
		isMARC, seen := r.subfields.has(row.Source)
		isCheck := strings.EqualFold(row.Take, "report")
		switch {
		case r.completeness.forOtherKinds(row):
			idle.OtherKinds.add(row)
		case isMARC && !isCheck && r.completeness.expectedAndEmpty(row.Target):
			idle.Suspect.add(row)
		case isMARC && !seen:
			idle.NoSource.add(row)
		case !isMARC || isCheck || fallbackSyntax.MatchString(row.When):
			idle.Reserve.add(row)
		default:
			idle.Unmet.add(row)
		}
	}
	return idle
}

var (
	kindClause = regexp.MustCompile(`^fact\.kind is (not )?([\w-]+(?:, *[\w-]+)*)$`)
	bracketed  = regexp.MustCompile(`\([^()]*\)`)
)

// forOtherKinds reports whether a row can serve none of the resource types met.
func (c *completeness) forOtherKinds(row mapping.Row) bool {
	if row.Target == "fact.kind" {
		return true
	}
	field := c.field(row.Target)
	for name, k := range c.kinds {
		if (field < 0 || k.obligations[field] != profile.NotApplicable) && admits(row.When, name) {
			return false
		}
	}
	return true
}

// admits reports whether a condition can hold for a resource type. It reads
// only plain clauses joined by "and"; in doubt, the answer is yes.
func admits(condition, kind string) bool {
	condition = bracketed.ReplaceAllString(strings.ToLower(condition), "…")
	if strings.Contains(condition, " or ") {
		return true
	}
	for clause := range strings.SplitSeq(condition, " and ") {
		if m := kindClause.FindStringSubmatch(strings.TrimSpace(clause)); m != nil {
			named := slices.Contains(strings.Split(strings.ReplaceAll(m[2], " ", ""), ","), strings.ToLower(kind))
			if negated := m[1] != ""; named == negated {
				return false
			}
		}
	}
	return true
}

// expectedAndEmpty reports whether a field is mandatory or recommended for some
// resource type met, and no item has it.
func (c *completeness) expectedAndEmpty(name string) (expected bool) {
	field := c.field(name)
	if field < 0 {
		return false
	}
	for _, k := range c.kinds {
		if k.lacking[field] < k.items {
			return false
		}
		expected = expected || k.items > 0 && (k.mandatory[field] || k.obligations[field] == profile.Recommended)
	}
	return expected
}
