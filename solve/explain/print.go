package explain

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

var kindWords = map[string]string{
	"fact": "a fact", "choice": "chosen", "default": "by default", "external": "external", "derived": "derived", "above": "see above",
}

// label returns the lines that describe a node.
func (n *Node) label() (lines []string) {
	text := n.Text
	if word := kindWords[n.Kind]; word != "" {
		text += "  (" + word + ")"
	}
	if text != "" {
		lines = append(lines, text)
	}
	if n.Place != "" {
		lines = append(lines, n.Place+": "+n.Rule)
	}
	return lines
}

// maxIndent keeps the text of a very long derivation from growing with the square of its depth.
const maxIndent = 400

// WriteText writes the tree with one claim on each line.
func (n *Node) WriteText(out io.Writer) error {
	w := bufio.NewWriter(out)
	var write func(n *Node, lead, indent string)
	write = func(n *Node, lead, indent string) {
		_, _ = w.WriteString(lead + flp.Printable(strings.Join(n.label(), "  ")) + "\n") // an error comes again with the flush
		if len(indent) > maxIndent {
			indent = "… "
		}
		for i, child := range n.Children {
			if i+1 < len(n.Children) {
				write(child, indent+"├─ ", indent+"│  ")
			} else {
				write(child, indent+"└─ ", indent+"   ")
			}
		}
	}
	if write(n, "", ""); n.Costs != nil {
		_, _ = w.WriteString("Optimization: " + strings.Trim(fmt.Sprint(n.Costs), "[]") + "\n")
	}
	return w.Flush()
}

// WriteJSON writes the tree as one document.
func (n *Node) WriteJSON(out io.Writer) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(n)
}

// Graphviz reads a backslash as an escape, and an ampersand as the start of an entity.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// WriteDOT writes a graph for Graphviz, in which what is explained once has one node.
func (n *Node) WriteDOT(out io.Writer) error {
	var text strings.Builder
	text.WriteString("digraph explanation {\n  node [shape=box];\n")
	ids := map[*Node]int{}
	var write func(n *Node) int
	write = func(n *Node) int {
		if n.same != nil {
			return ids[n.same]
		}
		id := len(ids)
		ids[n] = id
		fmt.Fprintf(&text, "  n%d [label=\"", id)
		for _, line := range n.label() {
			text.WriteString(dotEscaper.Replace(flp.Printable(line)) + `\l`)
		}
		text.WriteString("\"];\n")
		for _, child := range n.Children {
			target := write(child)
			fmt.Fprintf(&text, "  n%d -> n%d;\n", id, target)
		}
		return id
	}
	write(n)
	_, err := io.WriteString(out, text.String()+"}\n")
	return err
}
