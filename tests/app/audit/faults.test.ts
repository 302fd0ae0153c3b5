// The study that docs/audit.md reports.
import { readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends } from "../../support/project.js";
import { FAULTS, type Fault } from "./faults-list.js";
import { newShopData, startShop } from "./faults-shop.js";
import { copyOf, fixAndRunTenTimes } from "./faults-study.js";

test("the checks that --fix writes hold on a sound shop, and catch its faults", async () => {
  const at = copyOf(new URL("faults-project", import.meta.url));
  const data = newShopData();
  await fixAndRunTenTimes(at, `-D base_url=${await startShop(data)}`);

  // Each fault gets its own copy of the data, so that none is caught for what another one left behind.
  const names = [undefined, ...(Object.keys(FAULTS) as Fault[])];
  const shops = await Promise.all(names.map((fault) => startShop(structuredClone(data), fault)));
  // With a row for each shop, one process tries them all.
  const table = ["shop", "-", ...shops].map((cell) => `|${cell}|\n`).join("");
  for (const name of readdirSync(at.path("specs")).filter((each) => each.endsWith(".spec")))
    at.write(`specs/${name}`, at.read(`specs/${name}`).replace(/\r?\n/, `\n${table}`));
  const outcome = await at.run("specs/ -D base_url=${shop}");
  ends(outcome, 1, /Scenarios: \d+ passed, \d+ failed, 0 skipped/);
  const passes = (shop: string) => !new RegExp(`✗ .*shop = ${shop}\\b`).test(outcome.output);
  assert.equal(
    names.filter((_, row) => passes(shops[row])),
    [undefined, "hash-leaked", "xml-not-escaped"],
  );
});

test.run();
