// A link holds its program in the fragment, which no server sees: "#flp=" or "#asp=", then the text, deflated, in base64url.
import type { Program } from "./protocol";

/** A short link can inflate a thousandfold. */
const maxBytes = 4 << 20;

export async function toFragment({ text, dialect }: Program): Promise<string> {
	const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
	const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
	const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
	return `#${dialect}=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Rejects a link that is damaged or too large. */
export async function fromFragment(fragment: string): Promise<Program> {
	const [, dialect, payload = ""] = /^#(\w+)=(.*)$/.exec(fragment) ?? [];
	if (dialect !== "flp" && dialect !== "asp") throw new Error("the link names no dialect");
	const bytes = Uint8Array.from(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
	const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(atMost(maxBytes));
	return { dialect, text: await new Response(inflated).text() };
}

function atMost(limit: number): TransformStream<Uint8Array, Uint8Array> {
	let size = 0;
	return new TransformStream({
		transform(chunk, controller) {
			size += chunk.length;
			if (size > limit) throw new Error("the program is too large");
			controller.enqueue(chunk);
		},
	});
}
