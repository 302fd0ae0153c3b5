import { test } from "uvu";
import * as assert from "uvu/assert";
import { body, cases, q, set, without } from "../../http/cases.js";
import { serve } from "../../support/server.js";

const server = await serve({
  "/schemas/user.json": () => ({ properties: { age: { $ref: "age.json" } } }),
  "/schemas/age.json": () => ({ type: "integer" }),
  "/schemas/nosy.json": () => ({ $ref: "file:///schema.json" }),
  "/schemas/gone.json": (_, response) => void response.writeHead(404).end(),
});
const json = JSON.stringify;
const { passes, fails } = cases({
  properties: { base_url: server.url },
  files: {
    "resources/user.yaml":
      "required: [name]\nproperties:\n  mail: {$ref: 'parts/all.json#/$defs/mail'}\n  friend: {$ref: '#'}",
    "resources/parts/all.json": json({ $defs: { mail: { $ref: "mail.yml" } } }),
    "resources/parts/mail.yml": "format: email",
    "resources/web.json": json({ $id: "https://schemas.invalid/web.json", $ref: "parts/mail.yml" }),
    "resources/urn.json": json({ $id: "urn:example:mail", $ref: "parts/mail.yml" }),
    "resources/outer.json": json({ $ref: "web.json" }),
    "resources/api.yaml":
      "openapi: 3.1.0\ncomponents:\n  schemas:\n    Id: {items: {$ref: '#/components/schemas/N'}}\n    N: {type: integer}",
    "resources/broken.json": "{",
    "resources/empty.yaml": "",
  },
});
const fit = (value: unknown, schema: unknown) => [body(value), `Assert body matches schema ${q(schema)}`];

const DRAFTS: Record<string, [schema: object, good: unknown, bad: unknown]> = {
  "http://json-schema.org/draft-04/schema#": [{ id: "urn:a", minimum: 4, exclusiveMinimum: true }, 5, 4],
  "http://json-schema.org/draft-06/schema#": [{ contains: { exclusiveMinimum: 4 } }, [5], [4]],
  "http://json-schema.org/draft-07/schema#": [{ items: [{ if: { type: "null" }, else: { const: 5 } }] }, [5], [4]],
  "https://json-schema.org/draft/2019-09/schema": [{ items: [true], unevaluatedItems: false }, [5], [5, 4]],
  "https://json-schema.org/draft/2020-12/schema": [{ prefixItems: [true], items: false }, [5], [5, 4]],
};
for (const [$schema, [schema, good, bad]] of Object.entries(DRAFTS)) {
  passes(`${$schema} accepts`, [fit(good, { $schema, ...schema })], without("warning"));
  fails(`${$schema} refuses`, [fit(bad, { $schema, ...schema })], "does not fit the schema");
}
fails(
  "with no $schema, an older draft is tried",
  [fit(4, { minimum: 4, exclusiveMinimum: true })],
  "$ is 4, but must be > 4",
);

fails(
  "every violation is listed with its place",
  [
    fit(
      { age: "old", list: [{ at: "noon" }], kind: "c", more: 1 },
      {
        required: ["name"],
        additionalProperties: false,
        properties: {
          age: { type: "integer" },
          kind: { enum: ["a", "b"] },
          list: { items: { properties: { at: { format: "date-time" } } } },
        },
      },
    ),
  ],
  "5 violations",
  "$.name is missing, but is required",
  "$.more is there, but is not allowed",
  '$.age is "old", but must be integer',
  '$.kind is "c", but must be one of "a", "b"',
  '$.list[0].at is "noon", but must match format "date-time"',
);
passes("a YAML file that refers to others", [fit({ name: "a", mail: "a@b.example" }, "resources/user.yaml")]);
fails(
  "its references are checked",
  [fit({ name: "a", friend: { mail: "no" } }, "resources/user.yaml")],
  "$.friend.name is missing",
  "$.friend.mail",
);
for (const name of ["web", "urn", "outer"])
  fails(
    `${name}.json finds the files beside it, whatever its id`,
    [fit('"no"', `resources/${name}.json`)],
    'must match format "email"',
  );
fails(
  "a schema at a URL is fetched without credentials, and leaves the response alone",
  [set({ "auth.type": "token", "auth.token": "private" }), fit({ age: 1.5 }, `${server.url}/schemas/user.json`)],
  "$.age is 1.5, but must be integer",
  () => assert.not.ok(server.requests.some(({ headers }) => headers.authorization)),
);
passes("a schema is fetched once", [fit({}, `${server.url}/schemas/user.json`)], () =>
  assert.is(server.sent().filter((request) => request.endsWith("user.json")).length, 1),
);
for (const [format, good, bad] of [
  ["idn-email", "é@bücher.example", "é"],
  ["iri", "http://é.example/é", "é"],
  ["url", "http://localhost:1/a", `http://${"1:".repeat(100_000)}`],
]) {
  passes(`the format ${format} accepts`, [fit([good], { items: { format } })], without("warning"));
  fails(`the format ${format} refuses`, [fit([bad], { items: { format } })], `must match format "${format}"`);
}
passes("decimals are multiples as on paper", [fit(0.07, { multipleOf: 0.01 })]);
passes(
  "a mistyped keyword or format gets a warning",
  [fit({}, { requierd: ["a"], format: "emial" })],
  'unknown keyword "requierd"',
  'unknown format "emial"',
);

for (const [rule, good, bad] of [
  ['"const": 9007199254740993', "9007199254740993", "9007199254740992"],
  ['"enum": [9007199254740992, null]', "null", "9007199254740993"],
  ['"multipleOf": 2', "9007199254740994", "9007199254740993"],
  ['"multipleOf": 0.25', "1e400", "1e-400"],
  ['"multipleOf": 0.01', "19.990", "19.99000000000001"],
  ['"type": "integer"', "9007199254740993.0", "9007199254740993.5"],
  ['"exclusiveMaximum": 1', "0.99999999999999999999", "1.0"],
  ['"maximum": 9223372036854775807', "9223372036854775807", "9223372036854775808"],
  ['"minimum": 9007199254740992, "exclusiveMinimum": true', "9007199254740993", "9007199254740992"],
]) {
  const schema = `{"properties": {"id": {${rule}}}}`;
  passes(`${rule} accepts ${good}`, [fit(`{"id": ${good}}`, schema)], without("warning"));
  fails(`${rule} refuses ${bad}`, [fit(`{"id": ${bad}}`, schema)], `$.id is ${bad}, but must be`);
}
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
passes("an enum may hold neighbouring long ids", [
  fit("9007199254740993", `{"$schema": "${DRAFT_7}", "enum": [9007199254740992, 9007199254740993]}`),
]);
fails("a long id inside a const", [fit("[9007199254740992]", '{"const": [9007199254740993]}')], "$ must be [9");
passes("long ids that differ are unique", [fit("[9007199254740993, 9007199254740992]", { uniqueItems: true })]);
fails(
  "two spellings of one value are not",
  [fit('[{"a": 1, "b": 2}, {"b": 2.0, "a": 1}]', { uniqueItems: true })],
  "[0] and [1] are the same",
);

const beside = { definitions: { list: { type: "array" } }, $ref: "#/definitions/list", maxItems: 1 };
passes(
  "in draft 7 what stands beside a $ref is ignored, with a warning",
  [fit([1, 2], { $schema: DRAFT_7, ...beside })],
  '"maxItems" beside a $ref, which checks nothing in draft 7',
);
fails("it counts if no draft is named", [fit([1, 2], { id: "old", ...beside })], "must not have more than 1");

/** A list whose items are left open, and a schema that says what they are. */
const listOf = (type: string) => ({
  $ref: "urn:list",
  $defs: {
    item: { $dynamicAnchor: "item", type },
    list: { $id: "urn:list", items: { $dynamicRef: "#item" }, $defs: { any: { $dynamicAnchor: "item" } } },
  },
});
const tree = { $id: "urn:tree", $recursiveAnchor: true, properties: { next: { $recursiveRef: "#" } } };
const nested = (depth: number, end: object) => (depth ? { next: nested(depth - 1, end) } : end);
for (const [name, schema, good, bad, says] of [
  ["$dynamicRef", listOf("string"), ["a"], [1], "$[0] is 1, but must be string"],
  [
    "$recursiveRef",
    {
      $schema: "https://json-schema.org/draft/2019-09/schema",
      $recursiveAnchor: true,
      $ref: "urn:tree",
      required: ["id"],
      $defs: { tree },
    },
    { id: 1, next: { id: 2 } },
    { id: 1, next: {} },
    "$.next.id is missing",
  ],
  ["a $ref to a draft's own schema", { $ref: DRAFT_7 }, { minimum: 1 }, { minimum: "1" }, '$.minimum is "1"'],
  ["a $ref into an OpenAPI file", { $ref: "resources/api.yaml#/components/schemas/Id" }, [1], [0.5], "$[0] is 0.5"],
  ["unevaluatedItems", { contains: { const: 1 }, unevaluatedItems: false }, [1, 1], [1, 2], "$[1] is there, but"],
  [
    "unevaluatedProperties, however deep",
    { anyOf: [{ properties: { next: { $ref: "#" } } }], unevaluatedProperties: false },
    nested(60, {}),
    { more: 1 },
    "$.more is there, but is not allowed",
  ],
  ["contains, in a list of lists", { items: { contains: { const: 1 } } }, [[1]], [[1], []], "$[1] must"],
  ["contains, after a tuple", { not: { prefixItems: [true, false], contains: { const: 1 } } }, [2], [1], "$ must not"],
  ["propertyNames", { propertyNames: { enum: ["a"] } }, '{"a": 1.0}', '{"b": 1.0}', 'is "b", but must be "a"'],
  ["nullable", { items: { type: "string", nullable: true } }, [null], [1], "must be string"],
  [
    "a property named __proto__",
    '{"properties": {"__proto__": {"type": "string"}}, "additionalProperties": false}',
    '{"__proto__": "a"}',
    '{"__proto__": 1}',
    "$.__proto__ is 1, but must be string",
  ],
] as const) {
  passes(`${name} accepts`, [fit(good, schema)], without("warning"));
  fails(`${name} refuses`, [fit(bad, schema)], says);
}

for (const [schema, says] of [
  [{ type: "strnig" }, "is not a valid JSON Schema"],
  [{ pattern: "(" }, "not a valid regular expression"],
  [{ $schema: "https://json-schema.org/draft-03/schema" }, "is none of the drafts"],
  [{ $ref: "#/$defs/none" }, "is not a valid JSON Schema"],
  [{ $ref: "#" }, "refers to itself without end"],
  [{ $ref: "none.json" }, "none.json"],
  [{ $ref: "../outside.json" }, "outside the project"],
  [{ $ref: "urn:example:other" }, "is no file or web address"],
  [{ $ref: "resources/empty.yaml" }, "is no schema"],
  ['{"type": ', "is not valid JSON"],
  ["resources/broken.json", "resources/broken.json is not valid JSON"],
  ["resources/empty.yaml", "it must be an object"],
  [`${server.url}/schemas/gone.json`, "the status is 404"],
  [`${server.url}/schemas/nosy.json`, "may not refer to files"],
] as const) {
  fails(`the schema ${q(schema).replace(server.url, "")} cannot be used`, [fit({}, schema)], says);
}
fails("a body that does not parse fits no schema", [fit("plain", {})], "is not valid JSON");

test.run();
