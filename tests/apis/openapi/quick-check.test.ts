import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readOpenApi } from "../../../src/apis/openapi/document.js";
import { QuickCheck } from "../../../src/apis/openapi/quick-check.js";
import { Schemas } from "../../../src/apis/openapi/schemas.js";
import { ProjectFiles } from "../../../src/project/files.js";
import { openapi } from "./support.js";

const scalars = [null, true, 0, 1, 1.5, 2 ** 40, "", "a", "😀", "2020-02-30", "2020-02-03", "a@b.example"];
const values = [...scalars, [], [1], ["a", null], {}, { a: 1 }, { a: "a", b: [1] }, { b: { a: null } }];
const small = fc.integer({ min: 0, max: 2 });
const type = fc.constantFrom("null", "boolean", "string", "number", "integer", "array", "object");

const { schema } = fc.letrec<{ schema: object }>((tie) => {
  const inner = fc.oneof({ maxDepth: 2 }, fc.record({ type }, { noNullPrototype: true }), tie("schema"));
  const list = fc.array(inner, { minLength: 1, maxLength: 2 });
  const rules = {
    type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1 })),
    nullable: fc.boolean(),
    enum: fc.subarray(values, { minLength: 1 }),
    const: fc.constantFrom(...scalars),
    required: fc.subarray(["a", "b"]),
    format: fc.constantFrom("date", "email", "int32", "password", "unheard-of"),
    pattern: fc.constantFrom("^a", "\\d"),
    properties: inner.map((a) => ({ a })),
    ...Object.fromEntries(["additionalProperties", "items", "not", "if", "else"].map((name) => [name, inner])),
    ...Object.fromEntries(["allOf", "anyOf", "oneOf"].map((name) => [name, list])),
    ...Object.fromEntries(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"].map((name) => [name, small])),
    ...Object.fromEntries(["minItems", "maxItems", "minLength", "maxLength"].map((name) => [name, small])),
  };
  const rule = fc.oneof(...Object.entries(rules).map(([name, each]) => fc.tuple(fc.constant(name), each)));
  return { schema: fc.array(rule, { minLength: 1, maxLength: 3 }).map(Object.fromEntries) };
});

for (const version of ["3.0.3", "3.1.0"]) {
  test(`in ${version} the quick check passes what the validator passes, and nothing else`, async () => {
    const folder = process.cwd();
    const api = await readOpenApi(
      new ProjectFiles(folder, folder),
      join(folder, "a.json"),
      openapi({}, { openapi: version }),
    );
    const [quick, full] = [new QuickCheck(api), await Schemas.of(api, "response")];
    fc.assert(
      fc.property(schema, (each) => {
        for (const value of values) {
          const fits = !full.judge(each as never, value as never).violations.length;
          // Lists and objects are compared by the validator alone.
          if (!fits || scalars.includes(value as never))
            assert.is(quick.passes(each as never, value as never), fits, JSON.stringify(value));
        }
      }),
      { seed: 1, numRuns: Number(process.env.SPECRUN_FUZZ_RUNS ?? 300) },
    );
  });
}

test.run();
