import type { EngineEvent, Request } from "./protocol";

/** All that a new worker needs, held in memory so that a stop needs no network. */
export interface Runtime {
	module: WebAssembly.Module;
	workerURL: string;
}

export async function download(file: string): Promise<Response> {
	const response = await fetch(file);
	if (!response.ok) throw new Error(`${file}: status ${response.status}`);
	return response;
}

export async function loadRuntime(): Promise<Runtime> {
	const [module, script] = await Promise.all([
		download("fasp.wasm").then(async (response) => WebAssembly.compile(await response.arrayBuffer())),
		download("worker.js").then((response) => response.text()),
	]);
	return { module, workerURL: URL.createObjectURL(new Blob([script], { type: "text/javascript" })) };
}

/** A worker never gives memory back, so one that has worked for longer than this is not kept. */
const longJobMilliseconds = 2000;

/** Does one job at a time in a worker. A busy worker reads no message, so to stop it is to end it. */
export class Engine {
	private worker?: Worker;
	private job?: { listen: (event: EngineEvent) => void; started: number };

	constructor(private readonly runtime: Runtime) {}

	/** Stops any earlier job. The last event of each job has an outcome. */
	run(request: Request, listen: (event: EngineEvent) => void): void {
		this.stop();
		this.job = { listen, started: performance.now() };
		this.worker ??= this.spawn();
		this.worker.postMessage({ module: this.runtime.module, request: JSON.stringify(request) });
	}

	get isBusy(): boolean {
		return this.job !== undefined;
	}

	stop(): void {
		if (!this.job) return;
		this.dismiss();
		this.receive({ outcome: "stopped" });
	}

	private spawn(): Worker {
		const worker = new Worker(this.runtime.workerURL);
		worker.onmessage = ({ data }: MessageEvent<string>) => this.receive(JSON.parse(data));
		worker.onerror = (event) => {
			event.preventDefault();
			this.dismiss();
			const message = `fasp cannot finish this in the browser: ${event.message?.replace(/^Uncaught \w*Error: /, "")}`;
			const hint = "the command line has more room, and names the rule of an endless grounding";
			this.receive({ problems: [{ line: 0, column: 0, warning: false, message, hint }] });
			this.receive({ outcome: "failed" });
		};
		return worker;
	}

	private dismiss(): void {
		if (!this.worker) return;
		this.worker.onmessage = this.worker.onerror = null;
		this.worker.terminate();
		this.worker = undefined;
	}

	private receive(event: EngineEvent): void {
		const job = this.job;
		if (job && event.outcome) {
			this.job = undefined;
			if (performance.now() - job.started > longJobMilliseconds) this.dismiss();
		}
		job?.listen(event);
	}
}
