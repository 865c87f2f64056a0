import { test as base, expect, type Locator, type Page } from "@playwright/test";

/** The page, as its user names its parts. */
export class Playground {
	readonly editor: Locator;
	readonly status: Locator;
	readonly panel: Locator;
	readonly errorMarks: Locator;

	constructor(readonly page: Page) {
		this.editor = page.getByRole("textbox", { name: "Program" });
		this.status = page.getByRole("status");
		this.panel = page.getByRole("tabpanel");
		this.errorMarks = page.locator(".cm-lintRange-error");
	}

	async open(url: string): Promise<void> {
		await this.page.goto(url);
		await expect(this.status).toHaveText("Ready");
	}

	button(name: string): Locator {
		return this.page.getByRole("button", { name, exact: true });
	}

	tab(name: string): Locator {
		return this.page.getByRole("tab", { name });
	}

	async choose(example: string): Promise<void> {
		await this.page.getByLabel("Example").selectOption(example);
	}

	async write(text: string): Promise<void> {
		await this.editor.press("ControlOrMeta+a");
		await this.page.keyboard.insertText(text);
	}

	async solve(status: string | RegExp): Promise<void> {
		await this.button("Solve").click();
		await expect(this.status).toHaveText(status);
	}

	/** Returns the text of each row of a table, with "|" between its cells. */
	rows(table: string): Promise<string[]> {
		const rows = this.page.getByRole("table", { name: table }).getByRole("row");
		return rows.evaluateAll((all) => all.map((row) => Array.from(row.children, (cell) => cell.textContent).join("|")));
	}
}

/** Each test starts on a loaded page that has lost its network. It fails if the page then asks for anything, or logs an error. */
export const test = base.extend<{ playground: Playground }>({
	playground: async ({ page, context }, use) => {
		const faults: string[] = [];
		page.on("pageerror", (error) => faults.push(error.message));
		page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
		const playground = new Playground(page);
		await playground.open("/");
		await context.setOffline(true);
		page.on("request", (request) => /^(blob|data):/.test(request.url()) || faults.push(request.url()));
		await use(playground);
		expect(faults).toEqual([]);
	},
});
