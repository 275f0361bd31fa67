package worker

import (
	"testing"

	"epdfs/codec/registers"
	"epdfs/panels"
)

func TestChooseMode(t *testing.T) {
	all, _ := panels.Find("2in13_v4") // 30,500 pixels
	red, _ := panels.Find("2in13b_v4")
	grey := &panels.Model{Glass: all.Glass, Programs: map[panels.Mode]panels.Program{panels.Full: {}, panels.Partial: {}, panels.Grey: {}}}
	for name, c := range map[string]struct {
		change func(*modeInputs)
		want   panels.Mode
	}{
		"a small change":             {func(*modeInputs) {}, panels.Partial},
		"just under a fifth":         {func(c *modeInputs) { c.Changed = 6099 }, panels.Partial},
		"a fifth":                    {func(c *modeInputs) { c.Changed = 6100 }, panels.Full},
		"a large change, on request": {func(c *modeInputs) { c.Changed, c.Asked = 30500, panels.Partial }, panels.Partial},
		"full, on request":           {func(c *modeInputs) { c.Asked = panels.Full }, panels.Full},
		"fast":                       {func(c *modeInputs) { c.Asked = panels.Fast }, panels.Fast},
		"fast, at 10 °C":             {func(c *modeInputs) { c.Asked, c.Temperature = panels.Fast, new(registers.Celsius(10)) }, panels.Fast},
		"fast, in the cold":          {func(c *modeInputs) { c.Asked, c.Temperature = panels.Fast, new(registers.Celsius(5)) }, panels.Full},
		"partial, in the cold":       {func(c *modeInputs) { c.Temperature = new(registers.Celsius(0)) }, panels.Partial},
		"in frost":                   {func(c *modeInputs) { c.Temperature = new(registers.Celsius(-1)) }, panels.Full},
		"in an oven":                 {func(c *modeInputs) { c.Temperature = new(registers.Celsius(41)) }, panels.Full},
		"no such mode":               {func(c *modeInputs) { c.Model, c.Asked = red, panels.Fast }, panels.Full},
		"three colours":              {func(c *modeInputs) { c.Model = red }, panels.Full},
		"after a start or an error":  {func(c *modeInputs) { c.Certain, c.Asked = false, panels.Fast }, panels.Full},
		"without the old frame":      {func(c *modeInputs) { c.Comparable = false }, panels.Full},
		"a new border":               {func(c *modeInputs) { c.NewBorder = true }, panels.Full},
		"the fifth partial":          {func(c *modeInputs) { c.Partials = 4 }, panels.Partial},
		"the sixth":                  {func(c *modeInputs) { c.Partials, c.Asked = 5, panels.Partial }, panels.Full},
		"autopartial off":            {func(c *modeInputs) { c.AutoPartial = false }, panels.Full},
		"partial all the same":       {func(c *modeInputs) { c.AutoPartial, c.Asked = false, panels.Partial }, panels.Partial},
		"a grey":                     {func(c *modeInputs) { c.Model, c.GreyNext, c.Asked = grey, true, panels.Full }, panels.Grey},
		"after a grey":               {func(c *modeInputs) { c.Model, c.GreyShown = grey, true }, panels.Full},
		"greys in any mode":          {func(c *modeInputs) { c.GreyShown, c.GreyNext = true, true }, panels.Partial},
		"fullevery 0":                {func(c *modeInputs) { c.Partials, c.FullEvery = 999, 0 }, panels.Partial},
	} {
		given := modeInputs{Model: all, Certain: true, Comparable: true, Changed: 100, AutoPartial: true, FullEvery: 5}
		if c.change(&given); chooseMode(given) != c.want {
			t.Errorf("%s: got %s; want %s", name, chooseMode(given), c.want)
		}
	}
}
