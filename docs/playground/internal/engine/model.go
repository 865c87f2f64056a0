package engine

import (
	"strconv"

	"github.com/fasp-solver/fasp/solve"
)

// maxShown is how many atoms, and how many values, of one model a page can lay out without a pause.
const maxShown = 2500

// A Model is what a stable model shows. Integers are text, since a JavaScript number has only 53 bits.
type Model struct {
	Number int64    `json:"number"`
	Atoms  []string `json:"atoms"`
	Cells  []Cell   `json:"cells"`
	Costs  []string `json:"costs"`
	// Omitted counts the atoms and cells past maxShown.
	Omitted int `json:"omitted"`
}

// A Cell is a term, also taken apart, with its value.
type Cell struct {
	Term  string   `json:"term"`
	Name  string   `json:"name"`
	Args  []string `json:"args"`
	Value string   `json:"value"`
}

func modelOf(m *solve.Model, number int64) (model *Model, items int) {
	model = &Model{Number: number, Atoms: []string{}, Cells: []Cell{}, Costs: []string{}}
	for atom := range m.Atoms() {
		if len(model.Atoms) == maxShown {
			model.Omitted++
			continue
		}
		model.Atoms = append(model.Atoms, atom.String())
	}
	for term, value := range m.Values() {
		if len(model.Cells) == maxShown {
			model.Omitted++
			continue
		}
		cell := Cell{Term: term.String(), Name: term.Name(), Args: []string{}, Value: value.String()}
		for _, arg := range term.Args() {
			cell.Args = append(cell.Args, arg.String())
		}
		model.Cells = append(model.Cells, cell)
	}
	for _, cost := range m.Costs {
		model.Costs = append(model.Costs, strconv.FormatInt(cost, 10))
	}
	return model, len(model.Atoms) + len(model.Cells)
}
