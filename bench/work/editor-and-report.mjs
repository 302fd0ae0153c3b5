// What a person waits for outside a run. It needs Chromium, and the packages of tests/real.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tsImport } from "tsx/esm/api";
import { median, specrun, suite, time } from "../tools.mjs";

async function completion(url, perFile) {
  const { LspClient } = await tsImport("../../tests/support/lsp.ts", import.meta.url);
  const folder = suite(url, 2000, { perFile });
  const file = "specs/1.spec";
  const text = readFileSync(join(folder, file), "utf8");
  const editor = await LspClient.start(folder);
  editor.open(file);
  await editor.diagnostics(file);
  const times = [];
  for (let round = 0; round < 40; round++) {
    const started = performance.now();
    await editor.askAt("completion", file, `${text}* ${"Assert".slice(0, 1 + (round % 6))}‸`);
    times.push(performance.now() - started);
    // As fast as a person types.
    await new Promise((resume) => setTimeout(resume, 120));
  }
  await editor.stop();
  console.log(
    `  in files of ${perFile}: ${median(times).toFixed(0)} ms, and ${Math.max(...times).toFixed(0)} ms at worst`,
  );
}

/** From starting the language server until the editor has every node. */
async function tree(url, perFile) {
  const { ExtensionClient, stopServers } = await tsImport("../../tests/support/extension-client.ts", import.meta.url);
  const folder = suite(url, 2000, { perFile });
  const times = [];
  for (let round = 0; round < 3; round++) {
    const started = performance.now();
    const editor = await ExtensionClient.start(folder);
    await editor.tests();
    times.push(performance.now() - started);
    if (editor.nodes().length !== 2000 + 2000 / perFile) throw new Error("The tree is not whole");
    await stopServers();
  }
  console.log(`  in files of ${perFile}: ${median(times).toFixed(0)} ms`);
}

export async function measure(url) {
  console.log("\nThe tree of 2,000 scenarios is ready after");
  for (const perFile of [20, 2000]) await tree(url, perFile);
  console.log("\nCompletion in a project of 2,000 scenarios");
  for (const perFile of [20, 2000]) await completion(url, perFile);

  const { launchBrowser, openReport } = await tsImport("../../tests/real/report-browser.ts", import.meta.url);
  const folder = suite(url, 10_000);
  await time(specrun(folder, 10_000, "--reporter", "html"));
  const browser = await launchBrowser();
  const times = [];
  for (let round = 0; round < 3; round++)
    times.push((await openReport(browser, join(folder, "reports", "index.html"))).milliseconds);
  await browser.close();
  console.log(`\nA report of 10,000 scenarios is usable after ${median(times).toFixed(0)} ms`);
}
