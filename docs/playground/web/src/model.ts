// Lays out one model: each function as a table, with a picture where one suits, and then the atoms.
import { button, counted, html } from "./dom";
import { graph, isConnected } from "./graph";
import { grid } from "./grid";
import type { Cell, Model } from "./protocol";

export type AskWhy = (subject: string) => void;

/** The picture that each signature is drawn as, so that it stays the same from model to model. */
export type Pictures = Map<string, string>;

export function modelSections(model: Model, pictures: Pictures, askWhy: AskWhy): HTMLElement[] {
	const functions = Map.groupBy(model.cells, ({ name, args }) => (args.length > 0 ? `${name}/${args.length}` : "Values"));
	const sections = [...functions].map(([name, cells]) => functionSection(name, cells, pictures, askWhy));
	if (model.atoms.length > 0) {
		const atoms = model.atoms.map((atom) => html("li", {}, whyButton(atom, atom, askWhy)));
		sections.push(html("section", {}, html("header", {}, html("h2", {}, "Atoms")), html("ul", { class: "atoms" }, ...atoms)));
	}
	if (model.omitted > 0) {
		sections.unshift(html("p", { class: "note" }, `This leaves out ${counted(model.omitted, "item")}. Choose fewer with #show.`));
	}
	return sections.length > 0 ? sections : [html("p", { class: "note" }, "This model shows nothing.")];
}

function whyButton(label: string, subject: string, askWhy: AskWhy): HTMLElement {
	return button({ class: "term", title: `Why ${subject}?` }, () => askWhy(subject), label);
}

function table(name: string, cells: Cell[], askWhy: AskWhy): HTMLElement {
	const rows = cells.map(({ term, value }) =>
		html("tr", {}, html("th", { scope: "row" }, whyButton(term, `${term}=${value}`, askWhy)), html("td", {}, value)),
	);
	return html("div", { class: "values" }, html("table", { "aria-label": `Table of ${name}` }, ...rows));
}

function functionSection(name: string, cells: Cell[], pictures: Pictures, askWhy: AskWhy): HTMLElement {
	const drawings = new Map<string, () => Element>();
	for (const [kind, draw] of Object.entries({ Grid: grid(name, cells), Graph: graph(name, cells) })) {
		if (draw) drawings.set(kind, draw);
	}
	const figure = html("figure");
	const choices = [...drawings.keys()].map((kind) => button({}, () => choose(kind), kind));
	function show(kind: string): void {
		figure.replaceChildren(drawings.get(kind)?.() ?? "");
		for (const choice of choices) choice.ariaPressed = String(choice.textContent === kind);
	}
	function choose(kind: string): void {
		pictures.set(name, kind);
		show(kind);
	}
	const header = html("header", {}, html("h2", {}, name));
	const [only] = drawings.keys();
	if (drawings.size > 1) {
		header.append(html("div", { class: "switch", role: "group", "aria-label": `Picture of ${name}` }, ...choices));
		choose(pictures.get(name) ?? (isConnected(cells) ? "Graph" : "Grid"));
	} else if (only) {
		show(only);
	}
	return html("section", {}, header, html("div", { class: "function" }, table(name, cells, askWhy), only ? figure : ""));
}
