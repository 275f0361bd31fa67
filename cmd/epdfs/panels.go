package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"epdfs/panels"
)

func listPanels(args []string, out io.Writer) error {
	if err := noArguments("panels", args); err != nil {
		return err
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "MODEL\tSIZE\tINKS\tMODES\tCONTROLLER\tPRODUCT")
	for _, m := range panels.All() {
		size := m.Glass.Canvas(m.Glass.Landscape())
		fmt.Fprintf(table, "%s\t%dx%d\t%s\t%s\t%s\t%s\n",
			m.Name, size.X, size.Y, commas(m.Glass.Palette.String()), commas(fmt.Sprint(m.Modes())), m.Controller.Name, m.Product)
	}
	return table.Flush()
}

// commas keeps a list in one column, for awk.
var commas = strings.NewReplacer(" ", ",", "[", "", "]", "").Replace
