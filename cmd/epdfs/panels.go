package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"epdfs/panels"
)

// listPanels lists every model or those of one size, or prints one model's file.
func listPanels(args []string, out io.Writer) error {
	if len(args) == 0 {
		return tabulate(panels.All(), out)
	}
	wanted := strings.Join(args, " ") // 2.13 V4 needs no quotes
	if models := panels.OfSize(wanted); models != nil {
		return tabulate(models, out)
	}
	text, err := panels.File(wanted)
	if err == nil {
		_, err = io.WriteString(out, text)
	}
	return err
}

// tabulate gives a line to each model, and to each glass or board that stands for one.
func tabulate(models []*panels.Model, out io.Writer) error {
	for _, m := range models {
		models = append(models, m.Aliases()...)
	}
	slices.SortFunc(models, func(a, b *panels.Model) int { return strings.Compare(a.KnownAs(), b.KnownAs()) })

	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "MODEL\tSIZE\tINKS\tMODES\tCONTROLLER\tPRODUCT")
	for _, m := range models {
		size := m.Glass.Canvas(m.Rotation())
		fmt.Fprintf(table, "%s\t%dx%d\t%s\t%s\t%s\t%s\n",
			m.KnownAs(), size.X, size.Y, inksOf(m), commas(fmt.Sprint(m.Modes())), m.Controller.Name, m.Product)
	}
	return table.Flush()
}

// inksOf leaves out the greys that need a mode of their own, which is listed.
func inksOf(m *panels.Model) string {
	if m.Greys != 0 && !m.Has(panels.Grey) {
		return fmt.Sprintf("%d-greys", m.Greys)
	}
	return commas(m.Glass.Palette.String())
}

// commas keeps a list in one column, for awk.
var commas = strings.NewReplacer(" ", ",", "[", "", "]", "").Replace
