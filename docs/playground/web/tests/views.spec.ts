import { expect } from "@playwright/test";
import { test } from "./playground";

test("draws a function as its shape suits", async ({ playground, page }) => {
	await playground.solve("1 model");
	await expect(page.getByRole("img")).toHaveAccessibleName("Graph of next/1: 1 to 2, 2 to 4, 3 to 1, 4 to 3");
	await expect(page.locator(".graph path")).toHaveCount(4);
	await playground.button("Grid").click();
	expect(await playground.rows("Grid of next/1")).toEqual(["|1|2|3|4", "1||●||", "2||||●", "3|●|||", "4|||●|"]);

	await playground.choose("chess default");
	await playground.solve("1 model");
	expect(await playground.rows("Grid of board/2")).toEqual(["|1|2", "a|blkKing|empty", "b|blkPawn|empty"]);

	await playground.choose("map");
	await playground.solve("2 models");
	expect(await playground.rows("Table of colour/1")).toHaveLength(3);
	await expect(page.getByRole("figure")).toHaveCount(0);
});

test("explains a conflict, and leads to its rule", async ({ playground, page }) => {
	await playground.choose("andorra");
	await playground.solve("No model");
	await playground.button("Explain why").click();
	await expect(playground.panel).toContainText(":- border(fr,es), colour(fr) = colour(es).");
	await playground.button("line 6").first().click();
	await page.keyboard.type("% ");
	await playground.solve("16 models");
});

test("explains a value as a tree that folds, however deep", async ({ playground, page }) => {
	await playground.write("f(0) := 0.\nf(X) := f(X-1)+2 :- X = 1..1000.");
	await playground.solve("1 model");
	await playground.button("f(1000)").click();
	const claim = (text: string) => playground.panel.getByText(text, { exact: true });
	await expect(claim("f(992)=1984")).toBeVisible();
	await expect(claim("f(991)=1982")).toBeHidden();
	await claim("f(992)=1984").click();
	await expect(claim("f(991)=1982")).toBeVisible();

	await page.getByPlaceholder("an atom").fill("f(1001)");
	await playground.button("Why not?").click();
	await expect(playground.panel).toContainText("f(1001) is undefined");
});

test("keeps the translation in step with the program", async ({ playground }) => {
	await playground.tab("Translation").click();
	await expect(playground.panel).toContainText("holds_next(");
	await playground.write("size(box) := 3.");
	await expect(playground.panel).toContainText("holds_size(box,3).");
	await playground.write("p(X).");
	await expect(playground.panel).toContainText("variable X is unsafe");
	await expect(playground.panel).not.toContainText("holds_");
});

test("a program's text stays text in every view", async ({ playground, page }) => {
	const markup = "<img src=x><u>&amp;</u>";
	const term = `"${markup}"`;
	const staysText = async (): Promise<void> => {
		await expect(playground.panel).toContainText(markup);
		await expect(page.locator("u, img[src=x]")).toHaveCount(0);
	};
	await playground.write(`p(${term}). n(${term}) := "<u>". n("<u>") := ${term}. g((1;${term}),(1;${term})) := ${term}.`);
	await playground.solve("1 model");
	await expect(page.locator(".graph text").first()).toContainText("<img");
	expect(await playground.rows("Grid of g/2")).toContain(`${term}|${term}|${term}`);
	await staysText();
	await playground.button(`p(${term})`).click();
	for (const tab of ["Explanation", "Text", "Translation"]) {
		await playground.tab(tab).click();
		await staysText();
	}
	await playground.write(`p "<u>x</u>".`);
	await expect(page.locator("#problems")).toContainText("<u>x</u>");
	await playground.errorMarks.hover();
	await expect(page.locator(".cm-tooltip-lint")).toContainText("<u>x</u>");
	await expect(page.locator("u")).toHaveCount(0);
});
