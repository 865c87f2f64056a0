package bench

import (
	"embed"
	"encoding/json"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

//go:embed suite
var programs embed.FS

// A problem is a program of the suite with its constants, and the generator of its instance if it needs one.
type problem struct {
	name, program, kind, constants string
	models                         int
	generate                       func(*instance)
}

func problems() []problem {
	return []problem{
		{"colouring/wide", "colouring.flp", "functional", "k=60", 1, func(g *instance) { g.graph(300, 5000) }},
		{"colouring/hard", "colouring.flp", "functional", "k=4", 1, func(g *instance) { g.graph(150, 690) }},
		{"colouring/all", "colouring.flp", "functional", "k=4", 0, func(g *instance) { g.graph(20, 44) }},
		{"hamiltonian", "hamiltonian.flp", "functional", "", 1, func(g *instance) { g.plantedCycle(1500, 10) }},
		{"queens/large", "queens.flp", "functional", "n=120", 1, nil},
		{"queens/all", "queens.flp", "functional", "n=11", 0, nil},
		{"latin", "latin.flp", "functional", "n=40", 1, func(g *instance) { g.latinSquare(40, 75) }},
		{"quasigroup", "quasigroup.flp", "functional", "n=12", 0, nil},
		{"blocks", "blocks.flp", "functional", "h=36", 1, func(g *instance) { g.towers(18) }},
		{"jobshop", "jobshop.flp", "functional", "h=470", 1, func(g *instance) { g.tasks(10, 10, 50) }},
		{"magic", "magic.flp", "functional", "corner=2", 0, nil},
		{"golomb", "golomb.flp", "functional", "m=8 l=33", 1, nil},
		{"family", "family.flp", "functional", "n=100000", 1, nil},
		{"board", "board.flp", "functional", "h=1000", 1, func(g *instance) { g.moves(400, 1000) }},
		{"tour", "tour.flp", "functional", "", 0, func(g *instance) { g.roads(30, 7) }},
		{"closure", "closure.lp", "grounding", "n=800", 1, nil},
		{"generation", "generation.lp", "grounding", "n=1500", 1, nil},
		{"triangles", "triangles.lp", "grounding", "n=5003", 1, nil},
		{"terms", "terms.lp", "grounding", "n=10", 1, nil},
		{"totals", "totals.lp", "grounding", "n=200000", 1, nil},
		{"ramsey", "ramsey.lp", "grounding", "n=55", 1, nil},
		{"pigeons", "pigeons.lp", "search", "n=9", 1, nil},
		{"cover", "cover.lp", "search", "", 0, func(g *instance) { g.graph(70, 210) }},
		{"quantified", "quantified.lp", "search", "", 1, func(g *instance) { g.terms(40, 60, 420) }},
	}
}

// Suite writes the programs that come with fasp to an empty folder, with
// instances that the seed determines. Each functional program has one baseline that was written for
// this project: "expert", a relational encoding for clingo, or "cpsat" if its numbers are large.
// The manifest of the entries goes there too, as index.json.
func Suite(folder string, seed uint64) (entries []Entry, err error) {
	files, err := fs.Sub(programs, "suite")
	if err != nil {
		return nil, err
	}
	if err := os.CopyFS(folder, files); err != nil {
		return nil, err
	}
	write := func(name string, generate func(*instance)) []string {
		if generate == nil {
			return nil
		}
		g := &instance{Rand: rand.New(rand.NewPCG(seed, uint64(len(entries))))}
		generate(g)
		name = strings.ReplaceAll(name, "/", "-") + "-instance.lp"
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(g.text.String()), 0o644))
		return []string{name}
	}
	for _, p := range problems() {
		data := write(p.name, p.generate)
		e := Entry{Name: p.name, Kind: p.kind, Models: &p.models, Files: append([]string{p.program}, data...)}
		for constant := range strings.FieldsSeq(p.constants) {
			e.Args = append(e.Args, "-c", constant)
		}
		if name, functional := strings.CutSuffix(p.program, ".flp"); functional {
			e.Baselines = map[string][]string{"expert": append([]string{name + "-expert.lp"}, data...)}
		}
		entries = append(entries, e)
	}
	for _, p := range numberProblems() {
		program, data := "numbers/"+p.program, write(p.name, p.generate)[0]
		entries = append(entries, Entry{
			Name: p.name, Kind: p.kind, Models: new(0), Files: []string{program + ".flp", data},
			Baselines: map[string][]string{cpsat: {program + ".py", data, p.parameters}},
		})
	}
	manifest, jsonErr := json.MarshalIndent(entries, "", "  ")
	for _, e := range entries {
		e.resolve(folder)
	}
	return entries, errors.Join(err, jsonErr, os.WriteFile(filepath.Join(folder, "index.json"), append(manifest, '\n'), 0o644))
}
