// Follows one search: its status, its models one at a time, and all of them as text.
import { byId, counted, html, setAvailable } from "./dom";
import { Viewer } from "./editor";
import { type AskWhy, modelSections, type Pictures } from "./model";
import type { EngineEvent, Model, Outcome } from "./protocol";

/** Of an optimisation, only the best so many models are kept. */
const maxImprovements = 100;
const paintMilliseconds = 100;

const lastLines: Partial<Record<Outcome, string>> = {
	satisfiable: "SATISFIABLE",
	unsatisfiable: "UNSATISFIABLE",
	optimum: "OPTIMUM FOUND",
};

class Search {
	readonly models: Model[] = [];
	count = 0;
	isSearching = false;
	outcome?: Outcome;

	take({ model, count, searching, outcome }: EngineEvent): void {
		if (model) this.models.push(model);
		if (this.isOptimising && this.models.length > maxImprovements) this.models.shift();
		if (searching) this.isSearching = true;
		this.count = model?.number ?? count ?? this.count;
		this.outcome = outcome;
	}

	get isOptimising(): boolean {
		return Boolean(this.models.at(-1)?.costs.length);
	}

	get status(): string {
		const models = counted(this.count, "model");
		switch (this.outcome) {
			case undefined:
				return this.isSearching ? `Searching: ${models} so far` : "Grounding…";
			case "stopped":
				return this.isSearching ? `Stopped after ${models}` : "Stopped while grounding";
			case "failed":
				return this.count > 0 ? `Failed after ${models}` : "Failed: see the errors";
			case "unsatisfiable":
				return "No model";
			case "optimum":
				return "Optimum found";
			default:
				return models;
		}
	}

	get text(): string {
		const lines = this.models.flatMap(({ number, atoms, cells, costs, omitted }) => [
			`Answer: ${number}`,
			[...atoms, ...cells.map(({ term, value }) => `${term}=${value}`), ...(omitted ? [`… and ${omitted} more`] : [])].join(" "),
			...(costs.length > 0 ? [`Optimization: ${costs.join(" ")}`] : []),
		]);
		if (this.outcome) lines.push(lastLines[this.outcome] ?? this.status, "", `Models: ${this.count}`);
		return lines.join("\n");
	}
}

export class Answers {
	private readonly status = byId("status", HTMLElement);
	private readonly pager = byId("pager", HTMLElement);
	private readonly position = byId("position", HTMLElement);
	private readonly costs = byId("costs", HTMLElement);
	private readonly previous = byId("previous", HTMLButtonElement);
	private readonly next = byId("next", HTMLButtonElement);
	private readonly body = byId("model", HTMLElement);
	private readonly output = new Viewer(byId("text", HTMLElement), "All models as text");
	private readonly pictures: Pictures = new Map();
	private search?: Search;
	private chosen?: Model;
	private drawn?: Model;
	private timer?: number;

	constructor(
		private readonly askWhy: AskWhy,
		private readonly whyNone: HTMLElement,
	) {
		this.previous.onclick = () => this.turn(-1);
		this.next.onclick = () => this.turn(1);
	}

	clear(): void {
		this.pictures.clear();
		this.reset(undefined);
	}

	/** Starts afresh, and returns what takes the events of the new search. */
	begin(): (event: EngineEvent) => void {
		const search = new Search();
		this.reset(search);
		return (event) => {
			search.take(event);
			if (event.outcome) this.paint();
			else this.timer ??= window.setTimeout(() => this.paint(), paintMilliseconds);
		};
	}

	private reset(search: Search | undefined): void {
		this.search = search;
		this.chosen = undefined;
		this.paint();
	}

	/** The model that the user has turned to, or else the best or the first. */
	private get index(): number {
		const { models = [], isOptimising = false } = this.search ?? {};
		if (this.chosen) return Math.max(0, models.indexOf(this.chosen));
		return isOptimising ? models.length - 1 : 0;
	}

	private turn(step: number): void {
		this.chosen = this.search?.models[this.index + step] ?? this.chosen;
		this.paint();
	}

	private paint(): void {
		clearTimeout(this.timer);
		this.timer = undefined;
		const { search, index } = this;
		const model = search?.models[index];
		this.status.textContent = search?.status ?? "Ready";
		this.status.dataset.state = search ? (search.outcome ?? "busy") : "ready";
		this.status.ariaBusy = String(search !== undefined && !search.outcome); // a screen reader waits for the last count
		this.output.show(search?.text ?? "");
		this.pager.hidden = !model;
		if (search && model) {
			const last = search.models.at(-1)?.number ?? 0;
			const total = `${last < search.count ? "the first " : ""}${last.toLocaleString("en")}`;
			this.position.textContent = `Model ${model.number.toLocaleString("en")} of ${total}`;
			this.costs.textContent = model.costs.length > 0 ? `Cost ${model.costs.join(" ")}` : "";
			setAvailable(this.previous, index > 0);
			setAvailable(this.next, index + 1 < search.models.length);
			if (model !== this.drawn) this.body.replaceChildren(...modelSections(model, this.pictures, this.askWhy));
		} else if (search?.outcome === "unsatisfiable") {
			this.body.replaceChildren(html("p", { class: "note" }, "The program has no model. ", this.whyNone));
		} else {
			this.body.replaceChildren(search ? "" : html("p", { class: "note" }, "Solve the program to see its models."));
		}
		this.drawn = model;
	}
}
