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
import { fuzzWith } from "../../support/fuzz.js";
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

const cup = { $ref: "#/definitions/Cup" };
const SWAGGER = {
  swagger: "2.0",
  ...{ host: "127.0.0.1", basePath: "/v1", schemes: ["http"], consumes: ["application/json"], produces: ["text/xml"] },
  securityDefinitions: { key: { type: "apiKey", in: "header", name: "Key" }, user: { type: "basic" } },
  security: [{ key: [] }],
  definitions: {
    Cup: { type: "object", required: ["id"], properties: { id: { type: "integer", "x-nullable": true } } },
  },
  paths: {
    "/cups/{id}": {
      parameters: [{ name: "id", in: "path", type: "array", items: { type: "integer" }, collectionFormat: "pipes" }],
      put: {
        parameters: [{ name: "cup", in: "body", required: true, schema: cup }],
        responses: { 200: { schema: cup, headers: { ETag: { type: "string" } }, examples: { "text/xml": "<a/>" } } },
      },
      post: {
        consumes: ["multipart/form-data"],
        parameters: [{ name: "photo", in: "formData", required: true, type: "file" }],
      },
    },
  },
};

test("a file with junk in any place is imported, or refused in words", async () => {
  const shop = plainJson(await parseYaml(readFileSync(join(repository, "tests/apis/openapi/shop.yaml"), "utf8"), "It"));
  const options = { files: new ProjectFiles(repository, repository), asProject: false, environments: [] };
  const damages = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...JUNK)), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(damages, fc.boolean(), async (list, isSwagger) => {
      const file = JSON.parse(JSON.stringify(isSwagger ? SWAGGER : shop));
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
    fuzzWith(1),
  );
});

test.run();
