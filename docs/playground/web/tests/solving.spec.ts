import { expect } from "@playwright/test";
import { test } from "./playground";

const tour = ["next(1)|2", "next(2)|4", "next(3)|1", "next(4)|3"];

test("solves the tour, marks an error, stops an endless grounding, and solves again", async ({ playground, page }) => {
	await playground.solve("1 model");
	expect(await playground.rows("Table of next/1")).toEqual(tour);

	await playground.editor.press("ControlOrMeta+End");
	await page.keyboard.type("far(Town) :- town(1).");
	await expect(playground.errorMarks).toHaveText("Town");
	await expect(page.getByRole("listitem")).toContainText("line 10 variable Town is unsafe");
	await expect(playground.panel.getByText("The program has changed")).toBeVisible();
	await playground.solve("Failed: see the errors");

	await playground.write("p(0). p(X+1) :- p(X).");
	await expect(playground.errorMarks).toHaveCount(0);
	await playground.solve("Grounding…");
	await page.keyboard.press("Tab");
	await page.keyboard.press("Tab");
	await page.keyboard.type(" q(Meanwhile).");
	await expect(playground.errorMarks).toHaveText("Meanwhile");
	const workers = page.workers().length;
	await playground.button("Stop").click();
	await expect(playground.status).toHaveText("Stopped while grounding");
	await expect.poll(() => page.workers().length).toBe(workers - 1);

	await playground.choose("tour");
	await playground.solve("1 model");
	expect(await playground.rows("Table of next/1")).toEqual(tour);
});

test("shows models as they come, and keeps them after a stop", async ({ playground }) => {
	await playground.write("{ p(1..60) }.");
	await playground.solve(/^Searching: [\d,]{5,} models so far$/);
	await expect(playground.panel).toContainText("Model 1 of the first 1,000");
	await playground.button("Stop").click();
	await expect(playground.status).toHaveText(/^Stopped after [\d,]+ models$/);
	await playground.button("Next model").click();
	await expect(playground.panel).toContainText("Model 2 of the first 1,000");
});

test("ends an optimisation on the best model", async ({ playground }) => {
	await playground.choose("order");
	await playground.solve("Optimum found");
	expect(await playground.rows("Table of amount/1")).toEqual(["amount(chair)|45", "amount(table)|11"]);
	await expect(playground.panel).toContainText("Cost 4115");
	await playground.tab("Text").click();
	await expect(playground.panel).toContainText(/amount\(chair\)=45 amount\(table\)=11\s*Optimization: 4115\s*OPTIMUM FOUND/);
});

test("says when memory runs out, and solves again", async ({ playground, page }) => {
	await playground.write("p(1..2000000000).");
	await playground.button("Solve").click();
	await expect(page.getByRole("listitem")).toContainText("more than 1024 MB", { timeout: 150_000 });
	await playground.choose("tour");
	await playground.solve("1 model");
});

test("marks the right place after characters of two units", async ({ playground }) => {
	await playground.write('p("😀😀", Unsafe).');
	await expect(playground.errorMarks).toHaveText("Unsafe");
});
