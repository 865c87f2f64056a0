package main

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var updateAPI = flag.Bool("update-api", false, "write testdata/api.txt")

// Whatever is exported is promised for good, so a new name must be added to the list on purpose.
func TestExportedNamesAreTheReviewedOnes(t *testing.T) {
	var names []string
	for _, folder := range []string{"bench", "flp", "ground", "ground/program", "solve", "solve/equiv", "translate"} {
		for _, path := range glob(t, folder+"/*.go") {
			if file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0); err != nil {
				t.Fatal(err)
			} else if !strings.HasSuffix(path, "_test.go") && ast.FileExports(file) {
				names = append(names, exportedNames(file)...)
			}
		}
	}
	slices.Sort(names)
	got := strings.Join(names, "\n") + "\n"
	if *updateAPI {
		writeFile(t, filepath.Join(root, "testdata"), "api.txt", got)
	}
	if diff := cmp.Diff(readFile(t, filepath.Join(root, "testdata", "api.txt")), got); diff != "" {
		t.Errorf("if this is meant, run the test with -update-api:\n%s", diff)
	}
}

func exportedNames(file *ast.File) (names []string) {
	add := func(owner string, identifiers ...*ast.Ident) {
		for _, name := range identifiers {
			names = append(names, file.Name.Name+"."+owner+name.Name)
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.FuncDecl:
			if n.Recv == nil {
				add("", n.Name)
			} else if receiver := strings.TrimPrefix(types.ExprString(n.Recv.List[0].Type), "*"); ast.IsExported(receiver) {
				add(receiver+".", n.Name)
			}
			return false
		case *ast.ValueSpec:
			add("", n.Names...)
		case *ast.TypeSpec:
			add("", n.Name)
			if fields, ok := n.Type.(*ast.StructType); ok {
				for _, field := range fields.Fields.List {
					add(n.Name.Name+".", field.Names...)
				}
			}
		}
		return true
	})
	return names
}
