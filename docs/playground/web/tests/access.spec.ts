import { expect, type Locator } from "@playwright/test";
import { test } from "./playground";

test("works by keyboard alone", async ({ playground, page }) => {
	const { keyboard } = page;
	const tabTo = async (...stops: Locator[]): Promise<void> => {
		for (const stop of stops) {
			await keyboard.press("Tab");
			await expect(stop).toBeFocused();
		}
	};
	await tabTo(page.getByLabel("Example"));
	await keyboard.press("ArrowDown");
	await expect(playground.editor).toContainText("n queens");
	await tabTo(page.getByLabel("Dialect"), ...["Copy link", "Solve", "Stop"].map((name) => playground.button(name)));
	await tabTo(playground.editor);

	await keyboard.press("ControlOrMeta+a");
	await keyboard.type("p(0). p(X+1) :- p(X).");
	await keyboard.press("ControlOrMeta+Enter");
	await expect(playground.status).toHaveText("Grounding…");
	await keyboard.press("Escape");
	await expect(playground.status).toHaveText("Stopped while grounding");

	await keyboard.press("ControlOrMeta+a");
	await keyboard.type("x in 1..Top.");
	await expect(playground.errorMarks).toHaveText("Top");
	await keyboard.press("F8");
	await keyboard.type("2");
	await keyboard.press("ControlOrMeta+Enter");
	await expect(playground.status).toHaveText("2 models");
	await expect(page.locator("#editor .cm-line")).toHaveText(["x in 1..2."]);

	await tabTo(playground.tab("Models"), playground.button("Previous model"), playground.button("Next model"));
	await keyboard.press("Enter");
	await expect(playground.panel).toContainText("Model 2 of 2");
	await tabTo(playground.button("x"));
	await keyboard.press("Enter");
	await expect(playground.panel).toContainText("chosen");
	await keyboard.press("Shift+Tab");
	await keyboard.press("Shift+Tab");
	await keyboard.press("ArrowRight");
	await expect(playground.tab("Translation")).toBeFocused();
	await expect(playground.panel).toContainText("holds_x");
});

test.describe("on a narrow screen", () => {
	test.use({ viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true });

	test("everything fits its width", async ({ playground, page }) => {
		const fits = async (): Promise<void> => {
			expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
			for (const part of [playground.editor, playground.panel, ...(await page.getByRole("button").all())]) {
				const box = await part.boundingBox();
				expect(box && box.x >= 0 && box.x + box.width <= 320, `${part} lies at ${JSON.stringify(box)}`).toBe(true);
			}
			expect((await playground.editor.boundingBox())?.width).toBeGreaterThan(240);
		};
		await playground.choose("queens");
		await playground.button("Solve").tap();
		await expect(playground.status).toHaveText("92 models");
		await fits();
		await playground.button("q(1)").tap();
		for (const [tab, text] of Object.entries({ Explanation: "chosen", Text: "Answer: 1", Translation: "holds_q" })) {
			await playground.tab(tab).tap();
			await expect(playground.panel).toContainText(text);
			await fits();
		}
	});
});
