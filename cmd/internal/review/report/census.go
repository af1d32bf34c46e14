package report

import (
	"strconv"

	"marc2dspace/mapping/dc"
)

// thesisKind is the value of fact.kind that makes an item a thesis.
const thesisKind = "thesis"

// A census counts works by what the table's facts say of them.
type census struct {
	works                 int
	years                 [10000]int32
	level, school, access tally
}

func (c *census) add(facts *dc.Facts) {
	c.works++
	if len(facts.Year) >= 4 {
		if year, err := strconv.Atoi(facts.Year[:4]); err == nil && year > 0 {
			c.years[year]++
		}
	}
	c.level.add(facts.Level)
	c.school.add(facts.School)
	c.access.add(facts.Access)
}

// censusCharts are a census as the page draws it.
type censusCharts struct {
	Works                 int
	Years                 yearChart
	Level, School, Access ranking
}

func (c *census) charts(thisYear int) censusCharts {
	return censusCharts{c.works, c.yearChart(thisYear), c.level.rank(8), c.school.rank(12), c.access.rank(8)}
}

// yearsShown bounds a chart, so that one slip such as 1097 does not flatten it.
const yearsShown = 200

// A yearChart has a column for each year of a span.
type yearChart struct {
	Columns     []column // those that are not empty
	First, Last int
	Peak        column
	Ticks       []column
	Width       float64 // of a column, as a percentage of the chart's
	// The works that are in no column.
	Earlier, Future, Undated int
}

// A column is a year's works. Its middle and its height are percentages.
type column struct {
	Year, N        int
	Middle, Height float64
}

func (c *census) yearChart(thisYear int) yearChart {
	chart := yearChart{Undated: c.works}
	for year := len(c.years) - 1; year > 0; year-- {
		n := int(c.years[year])
		switch chart.Undated -= n; {
		case n == 0:
		case year > thisYear+1: // a book may bear next year's date
			chart.Future += n
		case year <= chart.Last-yearsShown:
			chart.Earlier += n
		default:
			chart.First, chart.Last = year, max(chart.Last, year)
			if n > chart.Peak.N {
				chart.Peak = column{Year: year, N: n}
			}
		}
	}
	if chart.Peak.N > 0 {
		chart.layOut(c.years[:])
	}
	return chart
}

func (chart *yearChart) layOut(years []int32) {
	const fewestSlots, mostTicks = 12, 13
	span := chart.Last - chart.First + 1
	slot := 100 / float64(max(span, fewestSlots))
	chart.Width = slot * 0.8
	step := 1
	for _, wider := range []int{2, 5, 10, 20} {
		if span/step > mostTicks {
			step = wider
		}
	}
	for year := chart.First; year <= chart.Last; year++ {
		col := column{Year: year, N: int(years[year]), Middle: slot * (float64(year-chart.First) + 0.5)}
		if col.N > 0 {
			col.Height = max(100*float64(col.N)/float64(chart.Peak.N), 1) // a single work still shows
			chart.Columns = append(chart.Columns, col)
		}
		if year%step == 0 {
			chart.Ticks = append(chart.Ticks, col)
		}
	}
}

// Left returns where a column of this width begins.
func (c column) Left(width float64) float64 { return c.Middle - width/2 }

// Top returns where the column begins, measured from the top of the chart.
func (c column) Top() float64 { return 100 - c.Height }
