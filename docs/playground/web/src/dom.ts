// All markup is built here, from nodes. A string always becomes a text node, so a program's text stays text.

type Attributes = Record<string, string | number>;
type Child = Node | string;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
	for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
	element.append(...children);
	return element;
}

export function html<K extends keyof HTMLElementTagNameMap>(
	tag: K,
	attributes: Attributes = {},
	...children: Child[]
): HTMLElementTagNameMap[K] {
	return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes = {}, ...children: Child[]): SVGElement {
	return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(attributes: Attributes, action: () => void, ...children: Child[]): HTMLButtonElement {
	const element = html("button", { type: "button", ...attributes }, ...children);
	element.onclick = action;
	return element;
}

export function byId<E extends HTMLElement>(id: string, type: new () => E): E {
	const element = document.getElementById(id);
	if (!(element instanceof type)) throw new Error(`the page has no ${type.name} called ${id}`);
	return element;
}

/** Unlike a disabled button, an unavailable one keeps the focus, so that the keyboard does not lose its place. */
export function setAvailable(element: HTMLElement, isAvailable: boolean): void {
	element.ariaDisabled = String(!isAvailable);
}

export function counted(n: number, noun: string): string {
	return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}
