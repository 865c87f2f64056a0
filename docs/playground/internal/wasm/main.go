//go:build js

// Command wasm is the engine inside a web worker. It defines faspRun(request), and posts each event. Both are JSON.
package main

import (
	"context"
	"encoding/json"
	"runtime/debug"
	"syscall/js"

	"github.com/fasp-solver/fasp/docs/playground/internal/engine"
)

func main() {
	debug.SetGCPercent(50) // as the command does: the large tables hold no pointers
	requests := make(chan string, 1)
	js.Global().Set("faspRun", js.FuncOf(func(_ js.Value, args []js.Value) any {
		requests <- args[0].String()
		return nil
	}))
	for text := range requests {
		var request engine.Request
		if err := json.Unmarshal([]byte(text), &request); err != nil {
			panic(err)
		}
		engine.Run(context.Background(), request, post)
	}
}

func post(event engine.Event) {
	text, err := json.Marshal(event)
	if err != nil {
		panic(err)
	}
	js.Global().Call("postMessage", string(text))
}
