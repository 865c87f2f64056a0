// Starts the page, and says where its program comes from: an example or a link.
import { byId, html } from "./dom";
import { download, loadRuntime, type Runtime } from "./engine";
import { fromFragment, toFragment } from "./link";
import { Workbench } from "./workbench";

interface Group {
	title: string;
	examples: { name: string; text: string }[];
}

const linkMilliseconds = 400;

const notice = byId("notice", HTMLElement);
const menu = byId("examples", HTMLSelectElement);

async function start(runtime: Runtime, groups: Group[]): Promise<void> {
	const texts = groups.flatMap(({ examples }) => examples.map(({ text }) => text));
	for (const { title, examples } of groups) {
		menu.append(html("optgroup", { label: title }, ...examples.map(({ name }) => html("option", {}, name))));
	}
	let timer: number | undefined;
	const workbench = new Workbench(runtime, () => {
		notice.textContent = "";
		menu.selectedIndex = texts.indexOf(workbench.program.text) + 1;
		clearTimeout(timer);
		timer = window.setTimeout(updateAddress, linkMilliseconds);
	});

	// The address always holds the program, so that a reload loses nothing.
	async function updateAddress(): Promise<void> {
		history.replaceState(null, "", await toFragment(workbench.program));
	}

	async function openAddress(): Promise<void> {
		try {
			workbench.load(location.hash ? await fromFragment(location.hash) : { text: texts[0] ?? "", dialect: "flp" });
		} catch {
			notice.textContent = "This link holds no program that can be read. It may be cut short, or too large.";
		}
		clearTimeout(timer);
	}

	menu.onchange = () => workbench.load({ text: texts[menu.selectedIndex - 1] ?? "", dialect: "flp" });
	byId("share", HTMLButtonElement).onclick = async () => {
		await updateAddress();
		try {
			await navigator.clipboard.writeText(location.href);
			notice.textContent = "The link is copied. It holds the whole program.";
		} catch {
			notice.textContent = "Copy the link from the address bar. It holds the whole program.";
		}
	};
	window.onhashchange = openAddress;
	await openAddress();
	byId("status", HTMLElement).textContent = "Ready";
	for (const part of document.querySelectorAll("[inert]")) part.removeAttribute("inert");
}

Promise.all([loadRuntime(), download("examples.json").then((response) => response.json())])
	.then(([runtime, groups]) => start(runtime, groups))
	.catch((error: unknown) => {
		notice.textContent = `The playground could not start: ${error}. It needs a web server, and a browser with WebAssembly.`;
	});
