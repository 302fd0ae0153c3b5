import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { importOpenApi } from "../../../src/app/import/openapi.js";
import { plainJson } from "../../../src/base/data/json.js";
import { parseYaml } from "../../../src/base/data/parse-yaml.js";
import { Failure } from "../../../src/base/problems/failure.js";
import { ProjectFiles } from "../../../src/project/files.js";
import { repository } from "../../support/project.js";

const JUNK = [
  null,
  true,
  -1,
  0.5,
  "",
  "constructor",
  "%",
  [],
  [null],
  {},
  { $ref: "#" },
  { $ref: "#/info/title" },
  { $ref: "%" },
];

function membersOf(node): [object, string][] {
  if (typeof node !== "object" || node === null) return [];
  return Object.keys(node).flatMap((key) => [[node, key], ...membersOf(node[key])] as [object, string][]);
}

test("a file with junk in any place is imported, or refused in words", async () => {
  const shop = plainJson(await parseYaml(readFileSync(join(repository, "tests/apis/openapi/shop.yaml"), "utf8"), "It"));
  const options = { files: new ProjectFiles(repository, repository), asProject: false, environments: [] };
  const damages = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...JUNK)), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(damages, async (list) => {
      const file = structuredClone(shop);
      const members = membersOf(file);
      for (const [at, junk] of list) {
        const [node, key] = members[at % members.length];
        node[key] = junk;
      }
      try {
        assert.ok((await importOpenApi({ name: "a.json", text: JSON.stringify(file) }, options)).specs.length);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
      }
    }),
    { seed: 1, numRuns: Number(process.env.SPECRUN_FUZZ_RUNS ?? 300) },
  );
});

test.run();
