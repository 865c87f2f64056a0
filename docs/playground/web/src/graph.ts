// Draws a function of one argument, some of whose values are arguments again, as arrows.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { svg } from "./dom";
import type { Cell } from "./protocol";

const maxNodes = 60;
const maxLabel = 12;
const nodeHeight = 36;

interface Vertex {
	label: string;
	halfWidth: number;
	x: number;
	y: number;
}

type Arrow = { source: Vertex; target: Vertex };

function successors(cells: Cell[]): Map<string, string> {
	return new Map(cells.map(({ args, value }) => [args.join(), value]));
}

/** Lists the nodes that hang together with some others, depth first, so that they start out on a ring without crossings. */
function walk(next: Map<string, string>, starts: Iterable<string>): string[] {
	const seen = new Set<string>();
	function visit(at: string | undefined): void {
		if (at === undefined || seen.has(at)) return;
		seen.add(at);
		visit(next.get(at));
		for (const [from, to] of next) if (to === at) visit(from);
	}
	for (const start of starts) visit(start);
	return [...seen];
}

/** Whether all nodes of a graph hang together, as those of a tour or a tree do. */
export function isConnected(cells: Cell[]): boolean {
	const next = successors(cells);
	return walk(next, [...next.keys()].slice(0, 1)).length === walk(next, next.keys()).length;
}

/** Returns how to draw the cells of one function, if a graph suits them. */
export function graph(name: string, cells: Cell[]): (() => Element) | undefined {
	if (cells.length < 2 || cells.length > maxNodes || cells.some(({ args }) => args.length !== 1)) return undefined;
	const next = successors(cells);
	const terms = walk(next, next.keys());
	const suits = terms.length <= maxNodes && cells.some(({ value }) => next.has(value));
	return suits ? () => draw(name, terms, next) : undefined;
}

function draw(name: string, terms: string[], next: Map<string, string>): Element {
	const vertices = new Map(terms.map((term, i) => [term, onRing(term, i, terms.length)]));
	const arrows = [...next].flatMap(([from, to]) => {
		const [source, target] = [vertices.get(from), vertices.get(to)];
		return source && target ? [{ source, target }] : [];
	});
	const nodes = [...vertices.values()];
	settle(nodes, arrows);
	const left = Math.min(...nodes.map((n) => n.x - n.halfWidth)) - 12;
	const top = Math.min(...nodes.map((n) => n.y)) - (arrows.some(isLoop) ? 56 : 30);
	const width = Math.max(...nodes.map((n) => n.x + n.halfWidth)) + 12 - left;
	const height = Math.max(...nodes.map((n) => n.y)) + 30 - top;
	const description = `Graph of ${name}: ${[...next].map(([from, to]) => `${from} to ${to}`).join(", ")}`;
	const head = { id: "arrowhead", viewBox: "0 0 10 10", refX: 8, refY: 5, markerWidth: 6, markerHeight: 6, orient: "auto" };
	return svg(
		"svg",
		{ class: "graph", role: "img", "aria-label": description, viewBox: `${left} ${top} ${width} ${height}`, width },
		svg("marker", head, svg("polygon", { points: "0,0 10,5 0,10" })),
		...arrows.map((arrow) => svg("path", { d: path(arrow), "marker-end": "url(#arrowhead)" })),
		...nodes.flatMap(({ label, halfWidth, x, y }) => [
			svg("rect", { x: x - halfWidth, y: y - nodeHeight / 2, width: 2 * halfWidth, height: nodeHeight, rx: nodeHeight / 2 }),
			svg("text", { x, y }, label),
		]),
	);
}

function onRing(term: string, index: number, count: number): Vertex {
	const characters = [...term];
	const label = characters.length > maxLabel ? `${characters.slice(0, maxLabel - 1).join("")}…` : term;
	const angle = (2 * Math.PI * index) / count - (count === 2 ? Math.PI : Math.PI / 2);
	const radius = 14 * count;
	const halfWidth = Math.max(nodeHeight / 2, 4.3 * label.length + 9);
	return { label, halfWidth, x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
}

function isLoop({ source, target }: Arrow): boolean {
	return source === target;
}

function settle(nodes: Vertex[], arrows: Arrow[]): void {
	const links = forceLink<Vertex, Arrow>(arrows.filter((arrow) => !isLoop(arrow)));
	links.distance(({ source, target }) => source.halfWidth + target.halfWidth + 36);
	const room = forceCollide<Vertex>(({ halfWidth }) => halfWidth + 14);
	forceSimulation(nodes)
		.force("links", links)
		.force("room", room)
		.force("apart", forceManyBody().strength(-300))
		.force("x", forceX().strength(0.03))
		.force("y", forceY().strength(0.03))
		.stop()
		.tick(200);
}

/** An arrow bends to its left, so that two between the same nodes stay apart. */
function path(arrow: Arrow): string {
	const { source, target } = arrow;
	if (isLoop(arrow)) return `M${source.x - 8},${source.y - 17} c-22,-42 38,-42 17,-2`;
	const x = (source.x + target.x) / 2 + (target.y - source.y) / 6;
	const y = (source.y + target.y) / 2 - (target.x - source.x) / 6;
	return `M${rim(source, x, y)} Q${x},${y} ${rim(target, x, y)}`;
}

/** Returns the point just outside a node, on the way to x and y. */
function rim(node: Vertex, x: number, y: number): string {
	const [dx, dy] = [x - node.x, y - node.y];
	const share = 1 / Math.hypot(dx / (node.halfWidth + 3), dy / (nodeHeight / 2 + 3));
	return `${node.x + share * dx},${node.y + share * dy}`;
}
