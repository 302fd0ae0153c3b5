import { spawn } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import { ends, lacks, project, repository, totals, until } from "../support/project.js";

const PRISM = join(repository, "tests/real/node_modules/@stoplight/prism-cli/dist/index.js");

/** Prism refuses a request that does not fit the file, and makes up its responses from it. */
async function withPrism(file: string, use: (url: string) => Promise<void>) {
  const child = spawn(process.execPath, [
    PRISM,
    "mock",
    "--host",
    "127.0.0.1",
    "--port",
    "0",
    "--no-multiprocess",
    file,
  ]);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
  const address = () => /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
  try {
    await until(() => address() || child.exitCode !== null);
    await use(address() ?? log);
  } finally {
    child.kill();
  }
}

for (const [name, operations] of [
  ["tests/apis/openapi/shop.yaml", 9],
  ["resources/openapi.yaml", 9],
] as const) {
  test(`a project imported from ${name} passes against Prism`, async () => {
    const file = join(repository, name);
    const at = project();
    const imported = await at.run(["import", "openapi", file, "--out", "."]);
    ends(imported, 0);
    lacks(imported, "could not be converted");
    await withPrism(file, async (url) => {
      const outcome = await at.run(`specs/ -D base_url=${url} --min-coverage 100`);
      ends(outcome, 0, totals(operations, 0), `OpenAPI: ${operations} of ${operations} operations`);
    });
  });
}

test("Prism refuses an imported request once it is spoilt", async () => {
  const file = join(repository, "tests/apis/openapi/shop.yaml");
  const at = project();
  await at.run(["import", "openapi", file, "--out", "."]);
  at.write("specs/pets.spec", at.read("specs/pets.spec").replace('"name": "Rex"', '"name": 5'));
  await withPrism(file, async (url) =>
    ends(await at.run(`specs/ -D base_url=${url}`), 1, totals(8, 1), "The status is 422"),
  );
});

test.run();
