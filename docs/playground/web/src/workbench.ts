// Hands the program in the editor to the engines, and their events to the panels.
import { Answers } from "./answers";
import { button, byId, html, setAvailable } from "./dom";
import { Editor, Viewer } from "./editor";
import { Engine, type Runtime } from "./engine";
import { explanationTree } from "./explanation";
import { type GoTo, problemList } from "./problems";
import type { Dialect, Problem, Program, Question } from "./protocol";
import { Tabs } from "./tabs";

const typingMilliseconds = 250;

export class Workbench {
	private readonly editor = new Editor(byId("editor", HTMLElement), () => this.changed());
	private readonly dialect = byId("dialect", HTMLSelectElement);
	private readonly subject = byId("subject", HTMLInputElement);
	private readonly stopButton = byId("stop", HTMLButtonElement);
	private readonly outdated = byId("outdated", HTMLElement);
	private readonly tree = byId("tree", HTMLElement);
	private readonly translation = new Viewer(byId("translated", HTMLElement), "Translation");
	private readonly tabs = new Tabs(byId("tabs", HTMLElement), () => this.translate());
	private readonly answers = new Answers(
		(subject) => this.ask("why", subject),
		button({}, () => this.ask("conflict", ""), "Explain why"),
	);
	private readonly goTo: GoTo = (line, column) => this.editor.goTo(line, column);
	// Each job has its own worker, so that errors are marked and questions answered during a search.
	private readonly checker: Engine;
	private readonly solver: Engine;
	private readonly explainer: Engine;
	private readonly translator: Engine;
	private typing?: number;
	/** Counts the edits, so that a job can tell whether its positions still hold. */
	private version = 0;
	private solvedVersion?: number;

	constructor(
		runtime: Runtime,
		private readonly onChange: () => void,
	) {
		this.checker = new Engine(runtime);
		this.solver = new Engine(runtime);
		this.explainer = new Engine(runtime);
		this.translator = new Engine(runtime);
		this.dialect.onchange = () => this.changed();
		this.stopButton.onclick = () => this.stop();
		byId("solve", HTMLButtonElement).onclick = () => this.solve();
		byId("question", HTMLFormElement).onsubmit = (event) => {
			event.preventDefault();
			this.explain((event.submitter?.getAttribute("value") ?? "why") as Question);
		};
		document.addEventListener("keydown", (event) => {
			if (event.key === "Escape") this.stop();
			if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
			event.preventDefault();
			this.solve();
		});
	}

	get program(): Program {
		return { text: this.editor.text, dialect: this.dialect.value as Dialect };
	}

	load({ text, dialect }: Program): void {
		this.stop();
		this.solvedVersion = undefined;
		this.dialect.value = dialect;
		this.editor.text = text;
		this.subject.value = "";
		this.showProblems([]);
		this.answers.clear();
	}

	private changed(): void {
		this.version++;
		this.outdated.hidden = this.solvedVersion === undefined;
		this.explainer.stop();
		this.tree.replaceChildren();
		clearTimeout(this.typing);
		this.typing = window.setTimeout(() => {
			if (this.solvedVersion !== this.version) this.check();
			this.translate();
		}, typingMilliseconds);
		this.onChange();
	}

	private showProblems(problems: Problem[]): void {
		this.editor.mark(problems);
		byId("problems", HTMLElement).replaceChildren(problems.length > 0 ? problemList(problems, this.goTo) : "");
	}

	private check(): void {
		const { version } = this;
		let found: Problem[] = [];
		this.checker.run({ action: "check", ...this.program }, ({ problems = [], outcome }) => {
			found = found.concat(problems);
			if (outcome && outcome !== "stopped" && version === this.version) this.showProblems(found);
		});
	}

	private solve(): void {
		this.checker.stop(); // a search reports all that a check does, and more
		this.solver.stop();
		const { version } = this;
		const follow = this.answers.begin();
		let found: Problem[] = [];
		this.solvedVersion = version;
		this.outdated.hidden = true;
		this.showProblems([]);
		this.solver.run({ action: "solve", ...this.program }, (event) => {
			follow(event);
			if (event.problems && version === this.version) {
				found = found.concat(event.problems);
				this.showProblems(found);
			}
			if (event.outcome) this.showWhetherBusy();
		});
		this.showWhetherBusy();
		if (this.tabs.current !== "text") this.tabs.select("models");
	}

	private stop(): void {
		this.solver.stop();
		this.explainer.stop();
	}

	private showWhetherBusy(): void {
		setAvailable(this.stopButton, this.solver.isBusy || this.explainer.isBusy);
	}

	private ask(question: Question, subject: string): void {
		this.subject.value = subject;
		this.tabs.select("explanation");
		byId(question, HTMLButtonElement).focus();
		this.explain(question);
	}

	private explain(action: Question): void {
		this.explainer.stop();
		const say = (text: string): void => this.tree.replaceChildren(html("p", { class: "note" }, text));
		say("Looking for the reasons…");
		this.explainer.run({ action, subject: this.subject.value, ...this.program }, ({ problems, explanation, outcome }) => {
			if (problems?.some(isError)) this.tree.replaceChildren(problemList(problems.filter(isError), this.goTo));
			if (explanation) this.tree.replaceChildren(explanationTree(explanation, this.goTo));
			if (outcome === "stopped") say("Stopped.");
			if (outcome) this.showWhetherBusy();
		});
		this.showWhetherBusy();
	}

	private translate(): void {
		if (this.tabs.current !== "translation") return;
		let text = "";
		let errors: Problem[] = [];
		this.translator.run({ action: "translate", ...this.program }, ({ problems = [], translation, outcome }) => {
			text = translation ?? text;
			errors = errors.concat(problems.filter(isError));
			if (!outcome || outcome === "stopped") return;
			this.translation.show(text);
			byId("untranslatable", HTMLElement).replaceChildren(errors.length > 0 ? problemList(errors, this.goTo) : "");
		});
	}
}

function isError({ warning }: Problem): boolean {
	return !warning;
}
