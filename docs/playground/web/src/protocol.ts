// What the page and the engine say to each other. internal/engine has the same types, with their meaning.

export type Dialect = "flp" | "asp";

export interface Program {
	text: string;
	dialect: Dialect;
}

export type Question = "conflict" | "why" | "why-not";

export interface Request extends Program {
	action: "check" | "solve" | "translate" | Question;
	subject?: string;
}

export interface Problem {
	line: number;
	column: number;
	warning: boolean;
	message: string;
	hint: string;
}

export interface Cell {
	term: string;
	name: string;
	args: string[];
	value: string;
}

export interface Model {
	number: number;
	atoms: string[];
	cells: Cell[];
	costs: string[];
	omitted: number;
}

export interface Claim {
	text: string;
	kind: string;
	place: string;
	rule: string;
	children: number[];
}

/** The engine never says "stopped": that is the page's own doing. */
export type Outcome = "done" | "failed" | "satisfiable" | "unsatisfiable" | "optimum" | "stopped";

export interface EngineEvent {
	problems?: Problem[];
	searching?: boolean;
	model?: Model;
	count?: number;
	explanation?: Claim[];
	translation?: string;
	outcome?: Outcome;
}
