// The build takes this module from the Go distribution, as wasm_exec.js.
declare module "go-runtime";

declare class Go {
	importObject: { gojs: { "runtime.resetMemoryDataView": (stackPointer: number) => void } };
	run(instance: WebAssembly.Instance): Promise<void>;
}

declare const fs: { writeSync(descriptor: number, bytes: Uint8Array): number };

/** Defined by internal/wasm. */
declare function faspRun(request: string): void;
