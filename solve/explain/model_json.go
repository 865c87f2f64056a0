package explain

import (
	"encoding/json"
	"errors"
	"strings"
)

const jsonHint = `give the output of fasp solve --format json or clingo --outf=2, or a list such as ["p(1)", "f(a)=2"]`

type witness struct{ Value *[]json.RawMessage }

// readJSON takes the last witness of a solver's output, one witness alone, or a list of strings.
func (r *modelReader) readJSON() error {
	var output struct {
		witness
		Call []struct{ Witnesses []witness }
	}
	start, target := skipBlanks(r.text, 0), any(&output)
	if r.text[start] == '[' {
		target = &output.Value
	}
	err := json.Unmarshal([]byte(r.text), target)
	if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
		return r.fail(max(0, int(bad.Offset)-1), "this is not JSON: "+bad.Error(), jsonHint)
	} else if bad, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return r.fail(max(0, int(bad.Offset)-1), "this JSON "+bad.Value+" does not belong here", jsonHint)
	}
	for _, call := range output.Call {
		if n := len(call.Witnesses); n > 0 {
			output.witness = call.Witnesses[n-1]
		}
	}
	if output.Value == nil {
		return r.fail(start, noModelMessage, jsonHint)
	}
	for _, raw := range *output.Value {
		var text string
		if json.Unmarshal(raw, &text) != nil {
			text = string(raw)
		}
		item, end, ok := r.scanItem(text, skipBlanks(text, 0))
		if !ok || skipBlanks(text, end) < len(text) {
			return r.fail(strings.LastIndex(r.text, string(raw)), notAnItem(text), jsonHint)
		}
		r.items = append(r.items, item)
	}
	return nil
}
