import { deflateSync } from "node:zlib";
import { expect } from "@playwright/test";
import { Playground, test } from "./playground";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

function fragment(text: string): string {
	return `#flp=${deflateSync(text).toString("base64url")}`;
}

test("a link holds the program and its dialect", async ({ playground, page, context }) => {
	const text = 'p(f("é😀 #&=%")) ← ¬q. {q}. #show p/1.';
	await playground.write(text);
	await page.getByLabel("Dialect").selectOption("asp");
	await playground.button("Copy link").click();
	await expect(page.getByRole("alert")).toContainText("The link is copied");
	const link = await page.evaluate(() => navigator.clipboard.readText());

	await context.setOffline(false);
	const other = new Playground(await context.newPage());
	await other.open(link);
	await expect(other.editor).toHaveText(text);
	await expect(other.page.getByLabel("Dialect")).toHaveValue("asp");
	await other.solve("2 models");
});

test("a reload keeps what was typed", async ({ page }) => {
	const playground = new Playground(page);
	await playground.open("/");
	await playground.write("kept.");
	await page.waitForURL(/#flp=/);
	await page.reload();
	await expect(playground.editor).toHaveText("kept.");
});

test("a link that is cut short or too large is refused, and the program stays", async ({ playground, page }) => {
	for (const bad of [fragment("a. b. c. d.").slice(0, -6), fragment(" ".repeat(5 << 20)), "#flp=%", "#top"]) {
		await page.goto(`/${fragment("good.")}`);
		await expect(playground.editor).toHaveText("good.");
		await expect(page.getByRole("alert")).toHaveCount(1);
		await expect(page.getByRole("alert")).toBeEmpty();
		await page.goto(`/${bad}`);
		await expect(page.getByRole("alert")).toContainText("This link holds no program");
		await expect(playground.editor).toHaveText("good.");
	}
});
