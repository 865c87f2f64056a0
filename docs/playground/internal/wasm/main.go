//go:build js

// Command wasm is the engine inside a web worker. It defines faspRun(request), and posts each event. Both are JSON.
package main

import (
	"context"
	"encoding/json"
	"runtime"
	"runtime/debug"
	"syscall/js"

	"github.com/fasp-solver/fasp/docs/playground/internal/engine"
)

// memoryLimit leaves room for garbage, and for a table that doubles, in the 4 GB that WebAssembly can address.
const memoryLimit = 500 << 20

func main() {
	debug.SetGCPercent(50)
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
		engine.Run(context.Background(), request, memoryLimit, post)
		runtime.GC() // so that this job does not count towards the limit of the next
	}
}

func post(event engine.Event) {
	text, err := json.Marshal(event)
	if err != nil {
		panic(err)
	}
	js.Global().Call("postMessage", string(text))
}
