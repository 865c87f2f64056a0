// Draws a function as a grid: f(row, column) with its values, or f(row) = column as a board.
import { html } from "./dom";
import type { Cell } from "./protocol";

const maxSide = 40;
const tints = 8;

interface Square {
	row: string;
	column: string;
	text: string;
	cell: Cell;
}

function isSmallInteger(term: string): boolean {
	return /^-?\d{1,9}$/.test(term);
}

/** Puts labels in order. Integers get the gaps between them filled, if that fits. */
function axis(labels: string[]): string[] {
	const distinct = [...new Set(labels)].sort(new Intl.Collator("en", { numeric: true }).compare);
	if (!distinct.every(isSmallInteger)) return distinct;
	const numbers = distinct.map(Number).sort((a, b) => a - b);
	const least = Math.min(...numbers);
	const length = Math.max(...numbers) - least + 1;
	return (length <= Math.min(maxSide, 3 * numbers.length) ? Array.from({ length }, (_, i) => least + i) : numbers).map(String);
}

function squareOf(cell: Cell): Square | undefined {
	const [row, column, third] = cell.args;
	if (row === undefined || third !== undefined) return undefined;
	if (column !== undefined) return { row, column, text: cell.value, cell };
	const isOnBoard = isSmallInteger(row) && isSmallInteger(cell.value) && Math.abs(Number(cell.value)) <= maxSide;
	return isOnBoard ? { row, column: cell.value, text: "●", cell } : undefined;
}

/** Returns how to draw the cells of one function, if a grid suits them. */
export function grid(name: string, cells: Cell[]): (() => Element) | undefined {
	const squares = cells.flatMap((cell) => squareOf(cell) ?? []);
	const rows = axis(squares.map(({ row }) => row));
	const columns = axis(squares.map(({ column }) => column));
	const fits = [rows, columns].every(({ length }) => length >= 2 && length <= maxSide);
	return fits && squares.length === cells.length ? () => draw(name, rows, columns, squares) : undefined;
}

function draw(name: string, rows: string[], columns: string[], squares: Square[]): Element {
	const byPlace = new Map(squares.map((square) => [`${square.row},${square.column}`, square]));
	const texts = axis(squares.map(({ text }) => text));
	const square = (row: string, column: string): HTMLElement => {
		const found = byPlace.get(`${row},${column}`);
		if (!found) return html("td");
		const hue = 250 + (360 / texts.length) * texts.indexOf(found.text);
		const element = html("td", { title: `${found.cell.term}=${found.cell.value}` }, found.text);
		if (texts.length <= tints) element.style.background = `oklch(70% 0.15 ${hue} / 25%)`;
		return element;
	};
	return html(
		"table",
		{ class: "grid", "aria-label": `Grid of ${name}` },
		html("tr", {}, html("th"), ...columns.map((column) => html("th", { scope: "col" }, column))),
		...rows.map((row) => html("tr", {}, html("th", { scope: "row" }, row), ...columns.map((column) => square(row, column)))),
	);
}
