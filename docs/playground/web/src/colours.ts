// Colours for the text of a program. They only guess: the engine's parser decides what it means.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const tokens: [RegExp, string | null][] = [
	[/^%.*/, "comment"],
	[/^"(\\.|[^"\\])*"?/, "string"],
	[/^(#[a-z]+|(not|in)(?![\w'])|\\E|:[-~=]|\^=|[←¬∈⊥∀∃])/, "keyword"],
	[/^_*[a-z][\w']*/, null],
	[/^[A-Z_][\w']*/, "variableName"],
	[/^\d\w*/, "number"],
];

function token(stream: StringStream, state: { commentDepth: number }): string | null {
	if (stream.match("%*")) {
		state.commentDepth++;
		return "comment";
	}
	if (state.commentDepth > 0) {
		if (stream.match("*%")) state.commentDepth--;
		else if (stream.next() === "%") stream.skipToEnd();
		return "comment";
	}
	for (const [pattern, kind] of tokens) {
		if (stream.match(pattern)) return kind;
	}
	stream.next();
	return null;
}

export const colours: Extension = [
	StreamLanguage.define({ startState: () => ({ commentDepth: 0 }), token, languageData: { commentTokens: { line: "%" } } }),
	syntaxHighlighting(
		HighlightStyle.define([
			{ tag: tags.comment, color: "var(--faint)" },
			{ tag: tags.keyword, color: "var(--keyword)", fontWeight: "600" },
			{ tag: tags.variableName, color: "var(--variable)" },
			{ tag: [tags.number, tags.string], color: "var(--literal)" },
		]),
	),
];
