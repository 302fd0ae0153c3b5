import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";

/** The system's Chromium. The caller closes it. */
export function launchBrowser(args: string[] = []) {
  const executablePath = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "chromium"))
    .find(existsSync);
  if (!executablePath) throw new Error("chromium is not on the PATH. On Debian: apt-get install chromium");
  return chromium.launch({ executablePath, args: ["--disable-background-networking", ...args] });
}

/**
 * Opens a report, and resolves once its script has drawn the first screen and takes input.
 * `milliseconds` is how long that took. `errors` and `requests` go on filling while the page is open.
 */
export async function openReport(browser: Browser, path: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage(options);
  const errors: string[] = [];
  const requests: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || requests.push(request.url()));
  const started = performance.now();
  await page.goto(pathToFileURL(path).href);
  await page.waitForSelector("html[data-ready]");
  await page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))");
  return { page, errors, requests, milliseconds: performance.now() - started };
}
