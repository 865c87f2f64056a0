// Runs the engine. A message is the compiled module with a request.
import "go-runtime";

let started: Promise<void> | undefined;
let lastWords = "";

// Go writes only when it dies, and the first line says why.
fs.writeSync = (_, bytes) => {
	if (lastWords.length < 1000) lastWords += new TextDecoder().decode(bytes);
	return bytes.length;
};

async function start(module: WebAssembly.Module): Promise<void> {
	const go = new Go();
	const instance = await WebAssembly.instantiate(module, go.importObject);
	go.run(instance).then(() => reportError(new Error(lastWords.split("\n")[0])), reportError);
}

self.onmessage = ({ data }: MessageEvent<{ module: WebAssembly.Module; request: string }>) => {
	started ??= start(data.module);
	started.then(() => faspRun(data.request)).catch(reportError);
};
