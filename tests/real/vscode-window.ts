// The one editor and window that the tests in vscode.test.ts share.
// With SPECRUN_SCREENSHOTS set to a folder, pictures are saved there, also of a failure.
import { join } from "node:path";
import { test } from "uvu";
import { CodeServer } from "./code-server.js";
import { fromCondaForge, onPath, testWith } from "./programs.js";
import { launchBrowser } from "./report-browser.js";
import { PATIENCE, Workbench } from "./workbench.js";

const program = await fromCondaForge("code-server");
export const server = new CodeServer(program);
export const own = (name: string) => join(server.home, "api-tests", name);
let browser: Awaited<ReturnType<typeof launchBrowser>>;
export let code: Workbench;

export function inEditor(name: string, body: () => Promise<void>) {
  testWith(program, onPath("chromium"))(name, () =>
    body().catch(async (error) => {
      await picture(`failed ${name.slice(0, 30)}`);
      throw error;
    }),
  );
}
test.after(async () => {
  await browser?.close();
  await server.stop();
});

export async function openWindow(address: string) {
  await code?.page.close();
  browser ??= await launchBrowser(["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]);
  const permissions = ["clipboard-read", "clipboard-write"];
  code = new Workbench(await browser.newPage({ viewport: { width: 1400, height: 860 }, permissions }));
  await code.page.goto(address);
}

export async function picture(name: string, bothThemes = false) {
  const folder = process.env.SPECRUN_SCREENSHOTS;
  if (!folder || !code) return;
  for (const colorScheme of bothThemes ? (["dark", "light"] as const) : (["light"] as const)) {
    await code.page.emulateMedia({ colorScheme });
    await code.page.locator(`.monaco-workbench.${colorScheme === "dark" ? "vs-dark" : "vs"}`).waitFor();
    if (bothThemes) await code.webview(`body.vscode-${colorScheme}`);
    await code.page.screenshot({ path: join(folder, `${name} ${colorScheme}.png`) });
  }
}

export const dialog = (label: string) =>
  code.page.locator(".monaco-dialog-box .monaco-button", { hasText: label }).click({ timeout: 3 * PATIENCE });
export async function only(name: string) {
  await code.command("View: Close All Editors");
  await code.open(own(name));
}
