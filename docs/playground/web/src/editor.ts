import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { colours } from "./colours";
import type { Problem } from "./protocol";

const theme = EditorView.theme({
	"&": { height: "100%" },
	"&.cm-focused": { outline: "none" },
	".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.65" },
	".cm-content": { padding: "12px 0", caretColor: "var(--ink)" },
	".cm-gutters": { background: "none", border: "none", color: "var(--faint)" },
	".cm-line": { padding: "0 8px 0 12px" },
	".cm-lintRange-error": { backgroundColor: "var(--error-wash)" },
	".cm-tooltip": { background: "var(--paper)", border: "1px solid var(--line)", maxWidth: "min(36rem, 90vw)" },
});

// Left to itself, Chromium can take a minute to type over a long line of coloured text.
const typeOverSelection = EditorView.domEventHandlers({
	beforeinput({ inputType, data }, view) {
		if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
		view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
		return true;
	},
});

function common(label: string): Extension {
	const attributes = EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" });
	return [theme, colours, highlightSpecialChars(), EditorView.lineWrapping, attributes];
}

/** Shows a text of any length. */
export class Viewer {
	private readonly view: EditorView;

	constructor(parent: HTMLElement, label: string) {
		this.view = new EditorView({ parent, extensions: [common(label), EditorState.readOnly.of(true), keymap.of(defaultKeymap)] });
	}

	/** Keeps the reader's place if the text has only grown. */
	show(text: string): void {
		const old = this.view.state.doc.toString();
		const from = text.startsWith(old) ? old.length : 0;
		this.view.dispatch({ changes: { from, to: old.length, insert: text.slice(from) } });
	}
}

/** Edits the program. Tab is left to the browser, so that it always leads out. */
export class Editor {
	private readonly view: EditorView;

	constructor(parent: HTMLElement, onChange: () => void) {
		const keys = [
			...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
			...historyKeymap,
			{ key: "F8", run: nextDiagnostic },
		];
		const listener = EditorView.updateListener.of((update) => update.docChanged && onChange());
		this.view = new EditorView({
			parent,
			extensions: [
				common("Program"),
				lintGutter(),
				lineNumbers(),
				history(),
				bracketMatching(),
				typeOverSelection,
				keymap.of(keys),
				listener,
			],
		});
	}

	get text(): string {
		return this.view.state.doc.toString();
	}

	/** Undo brings the old text back. */
	set text(insert: string) {
		const changes = { from: 0, to: this.view.state.doc.length, insert };
		this.view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true, annotations: isolateHistory.of("full") });
	}

	mark(problems: Problem[]): void {
		const marks = problems.filter(({ line }) => line > 0).map((problem) => this.diagnostic(problem));
		this.view.dispatch(setDiagnostics(this.view.state, marks));
	}

	goTo(line: number, column = 1): void {
		this.view.dispatch({ selection: { anchor: this.offset(line, column) }, scrollIntoView: true });
		this.view.focus();
	}

	private diagnostic({ line, column, warning, message, hint }: Problem): Diagnostic {
		const from = this.offset(line, column);
		const rest = this.view.state.sliceDoc(from, this.view.state.doc.lineAt(from).to);
		const word = /^(#?[\w']+|\S)/u.exec(rest)?.[0] ?? "";
		return { from, to: from + word.length, severity: warning ? "warning" : "error", message: `${message}\n${hint}`.trim() };
	}

	/** fasp counts columns in characters, and the editor in units of UTF-16. */
	private offset(line: number, column: number): number {
		const { doc } = this.view.state;
		const { from, text } = doc.line(Math.min(line, doc.lines));
		return from + [...text.slice(0, 2 * column)].slice(0, column - 1).join("").length;
	}
}
