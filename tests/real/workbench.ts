import { basename } from "node:path";
import type { Page } from "playwright-core";
import * as assert from "uvu/assert";

/** In milliseconds. It only keeps a broken test from hanging. */
export const PATIENCE = Number(process.env.SPECRUN_EDITOR_PATIENCE) || 90_000;

const plain = (text: string) => text.replaceAll("\u00a0", " ");

/** VS Code's window, worked with keys and clicks. */
export class Workbench {
  readonly keys;

  constructor(readonly page: Page) {
    this.keys = page.keyboard;
    page.setDefaultTimeout(PATIENCE);
  }

  /** Waits until what `read` gives fits. */
  async sees(read: () => unknown, wanted: string | RegExp | number | boolean) {
    for (const deadline = Date.now() + PATIENCE; ; await new Promise((resume) => setTimeout(resume, 50))) {
      const seen = await read();
      if (wanted instanceof RegExp ? wanted.test(String(seen)) : seen === wanted) return;
      if (Date.now() > deadline) assert.unreachable(`expected ${wanted}, but saw:\n${seen}`);
    }
  }

  /** Waits until the text of all that a selector finds, a line for each, fits. */
  shows(selector: string, wanted: string | RegExp) {
    return this.sees(async () => plain((await this.page.locator(selector).allTextContents()).join("\n")), wanted);
  }

  /** Chooses from the list at the top by its exact label, since the first row is often another. */
  async choose(label: string) {
    await this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first().click();
  }

  async command(name: string) {
    await this.ask(`>${name}`, name);
  }

  /** A whole path needs no search for files. */
  async open(path: string) {
    await this.ask(path, basename(path));
    await this.page
      .locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="${basename(path)}"]`)
      .waitFor();
  }

  async goToLine(line: number) {
    await this.keys.press("Control+Home");
    for (let at = 1; at < line; at++) await this.keys.press("ArrowDown");
  }

  async answer(prompt: string, text: string) {
    await this.page.locator(".quick-input-widget", { hasText: prompt }).waitFor();
    await this.keys.type(text);
    await this.keys.press("Enter");
  }

  /** As fast as a good typist. */
  type(text: string) {
    return this.keys.type(text, { delay: 40 });
  }

  /** Waits until a completion is the chosen one in the list. */
  suggests(label: string) {
    return this.shows(".suggest-widget.visible .monaco-list-row.focused .label-name", label);
  }

  noSuggestion() {
    return this.sees(() => this.page.locator(".suggest-widget.visible").count(), 0);
  }

  /** The lines of a file that are in sight. */
  async text(name: string) {
    const lines = await this.page
      .locator(`.editor-instance > .monaco-editor[data-uri$="${name}"] .lines-content > .view-lines > .view-line`)
      .evaluateAll((all) => all.map((line) => [Number.parseFloat(line.style.top), line.textContent]));
    return plain(
      lines
        .sort(([a], [b]) => a - b)
        .map(([, text]) => text)
        .join("\n"),
    );
  }

  holds(name: string, wanted: string | RegExp) {
    return this.sees(() => this.text(name), wanted);
  }

  /** The links above lines, from the top down. */
  async lens(title: RegExp, nth = 0) {
    const links = this.page.locator(".codelens-decoration a:visible", { hasText: title });
    await links.nth(nth).waitFor();
    const tops = await links.evaluateAll((all) => all.map((link) => link.getBoundingClientRect().top));
    await links.nth(tops.indexOf(tops.toSorted((a, b) => a - b)[nth])).click();
  }

  /** As in "Errors: 2, Warnings: 1", or "No Problems". */
  problems(wanted: string) {
    return this.sees(() => this.page.locator("#status\\.problems a").getAttribute("aria-label"), wanted);
  }

  /** Waits for a row of the Testing view, as in "One (Passed)". */
  tested(wanted: RegExp) {
    const rows = this.page.locator(".test-explorer .monaco-list-row");
    return this.sees(async () => (await rows.evaluateAll((all) => all.map((row) => row.ariaLabel))).join("\n"), wanted);
  }

  async unfold(label: string) {
    const row = this.page.locator(".test-explorer .monaco-list-row", { hasText: label }).first();
    if ((await row.getAttribute("aria-expanded")) !== "true") await row.locator(".monaco-tl-twistie").click();
  }

  notified(wanted: RegExp) {
    return this.shows(".notification-list-item-message", wanted);
  }

  /** The page inside a panel, found by something that it holds. */
  async webview(selector: string) {
    const find = async () => {
      for (const frame of this.page.frames().slice(1))
        if (
          await frame
            .locator(selector)
            .count()
            .catch(() => 0)
        )
          return frame;
    };
    await this.sees(async () => Boolean(await find()), true);
    return find();
  }

  private async ask(typed: string, label: string) {
    const box = this.page.locator(".quick-input-widget input:focus");
    // A window that is still loading, or a panel that takes the focus, swallows the key or closes the list.
    await this.sees(async () => {
      try {
        await this.keys.press("F1");
        await box.fill(typed, { timeout: 3000 });
        const row = this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true });
        await row.first().click({ timeout: 5000 });
        return true;
      } catch {
        await this.keys.press("Escape");
        return `no ${label}`;
      }
    }, true);
  }
}
