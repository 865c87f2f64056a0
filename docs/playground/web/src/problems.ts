import { button, counted, html } from "./dom";
import type { Problem } from "./protocol";

export type GoTo = (line: number, column?: number) => void;

const maxListed = 50;

/** Lists errors before warnings, each with a button that leads to its place. */
export function problemList(problems: Problem[], goTo: GoTo): HTMLElement {
	const sorted = problems.toSorted((a, b) => Number(a.warning) - Number(b.warning));
	const list = html("ul", { class: "problems" }, ...sorted.slice(0, maxListed).map((problem) => item(problem, goTo)));
	if (problems.length > maxListed) list.append(html("li", {}, `and ${counted(problems.length - maxListed, "more problem")}`));
	return list;
}

function item({ line, column, warning, message, hint }: Problem, goTo: GoTo): HTMLElement {
	const severity = warning ? "warning" : "error";
	const place = line > 0 ? button({ class: "place" }, () => goTo(line, column), `line ${line}`) : "";
	return html("li", { class: severity }, html("b", {}, severity), " ", place, " ", message, hint && html("small", {}, hint));
}
