import { defineConfig } from "@playwright/test";

// playground_test.go starts the server, and sets both variables. The time limits only end a test that hangs.
export default defineConfig({
	testDir: "tests",
	reporter: "list",
	workers: 1,
	forbidOnly: true,
	timeout: 180_000,
	expect: { timeout: 60_000 },
	use: { baseURL: process.env.PLAYGROUND_URL, launchOptions: { executablePath: process.env.PLAYGROUND_CHROMIUM } },
});
