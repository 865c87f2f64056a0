// Shows an explanation as a tree that folds.
import { button, html } from "./dom";
import type { GoTo } from "./problems";
import type { Claim } from "./protocol";

const kindWords: Record<string, string> = {
	fact: "a fact",
	choice: "chosen",
	default: "by default",
	external: "external",
	derived: "derived",
	above: "see above",
};

/** A derivation can be very large, so only this much of it is built before the user unfolds more. */
const openClaims = 200;
const openDepth = 8;

export function explanationTree(claims: Claim[], goTo: GoTo): HTMLElement {
	let built = 0;

	function item(claim: Claim, depth: number): HTMLElement {
		built++;
		const children = claim.children.flatMap((index) => claims[index] ?? []);
		if (children.length === 0) return html("li", {}, html("div", { class: "leaf" }, headline(claim)), source(claim, goTo));
		const list = html("ul");
		const details = html("details", {}, html("summary", {}, headline(claim)), source(claim, goTo), list);
		const unfold = (): void => {
			if (!list.hasChildNodes()) for (const child of children) list.append(item(child, depth + 1));
		};
		details.open = depth === 0 || (depth < openDepth && built + children.length < openClaims);
		details.ontoggle = unfold;
		if (details.open) unfold();
		return html("li", {}, details);
	}

	return html("ul", { class: "tree" }, ...claims.slice(0, 1).map((root) => item(root, 0)));
}

/** A claim without a text of its own is about its rule. */
function headline({ text, kind, rule }: Claim): HTMLElement {
	const word = kindWords[kind];
	return html("span", {}, html("span", { class: "claim" }, text || rule), " ", word ? html("span", { class: "kind" }, word) : "");
}

function source({ text, place, rule }: Claim, goTo: GoTo): HTMLElement | string {
	const line = Number(/:(\d+)$/.exec(place)?.[1]);
	if (!line) return "";
	const link = button({ class: "place" }, () => goTo(line), `line ${line}`);
	return html("div", { class: "source" }, link, " ", text && html("code", {}, rule));
}
