// Runs the engine. A message is the compiled module with a request.
import "go-runtime";

/** Ends an endless grounding before the browser ends the whole page. */
const maxMegabytes = 1024;

let started: Promise<void> | undefined;
let lastWords = "";

// Go writes only when it dies, and the first line says why.
fs.writeSync = (_, bytes) => {
	if (lastWords.length < 1000) lastWords += new TextDecoder().decode(bytes);
	return bytes.length;
};

async function start(module: WebAssembly.Module): Promise<void> {
	const go = new Go();
	// No goroutine can watch the memory, since WebAssembly never preempts one. But Go makes this call whenever it has grown.
	const { gojs } = go.importObject;
	const afterGrowth = gojs["runtime.resetMemoryDataView"];
	gojs["runtime.resetMemoryDataView"] = (stackPointer) => {
		const { buffer } = instance.exports.mem as WebAssembly.Memory;
		if (buffer.byteLength > maxMegabytes * 2 ** 20) throw new Error(`it needs more than ${maxMegabytes} MB of memory`);
		afterGrowth(stackPointer);
	};
	const instance = await WebAssembly.instantiate(module, go.importObject);
	go.run(instance).then(() => reportError(new Error(lastWords.split("\n")[0])), reportError);
}

self.onmessage = ({ data }: MessageEvent<{ module: WebAssembly.Module; request: string }>) => {
	started ??= start(data.module);
	started.then(() => faspRun(data.request)).catch(reportError);
};
