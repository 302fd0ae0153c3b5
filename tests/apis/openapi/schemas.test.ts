import { test } from "uvu";
import { ends } from "../../support/project.js";
import { ask, get, json, judge, openapi, ref } from "./support.js";

/** Each schema gets an operation of its own. A case is a schema's name, a body, and the violation if there is one. */
function bodies(version: string, schemas: object, cases: [string, unknown, string?][]) {
  const paths = Object.fromEntries(Object.keys(schemas).map((name) => [`/${name}`, get({ 200: json(ref(name)) })]));
  return judge(
    { "api.json": openapi(paths, { openapi: version, components: { schemas } }) },
    cases.map(([name, body, failure]) => [ask(`/${name}`, { body: JSON.stringify(body) }), failure]),
  );
}

test("3.0's own keywords", async () => {
  const user = { type: "object", required: ["id", "pin"], properties: { id: { readOnly: true }, pin: ref("Pin") } };
  const outcome = await bodies(
    "3.0.3",
    {
      Name: { type: "string", nullable: true },
      Strict: { type: "string" },
      Maybe: { nullable: true, allOf: [ref("Strict")] },
      Beside: { ...ref("Strict"), maxLength: 1 },
      Price: { type: "number", minimum: 0, exclusiveMinimum: true, maximum: 5, exclusiveMaximum: false },
      Pin: { type: "string", writeOnly: true },
      User: user,
      Admin: { allOf: [ref("User"), { required: ["pin"] }] },
      Words: {
        properties: { nullable: { type: "integer" }, id: { format: "uuid" } },
        id: "x",
        example: { $ref: "no" },
      },
    },
    [
      ["Name", null],
      ["Name", 1, "$ is 1, but must be string"],
      ["Strict", null, "must be string"],
      ["Maybe", null],
      ["Maybe", 1, "must be string"],
      ["Beside", "long"],
      ["Price", 5],
      ["Price", 0, "must be > 0"],
      ["User", { id: 1 }],
      ["User", {}, "$.id is missing"],
      ["User", { id: 1, pin: "1" }],
      ["Admin", { id: 1 }],
      ["Words", { nullable: "x", id: "y" }, "2 violations"],
    ],
  );
  ends(outcome, 1, 'warning: The response to GET /User has "pin", which is writeOnly');
});

test("3.1 is JSON Schema 2020-12", async () => {
  await bodies(
    "3.1.0",
    {
      Name: { type: ["string", "null"] },
      Old: { type: "string", nullable: true },
      Beside: { ...ref("Name"), maxLength: 1 },
      Pair: { prefixItems: [{ const: 1 }, { exclusiveMinimum: 1 }], items: false },
      Base: { $anchor: "base", properties: { id: {} } },
      Closed: { allOf: [{ $ref: "#base" }], properties: { more: {} }, unevaluatedProperties: false },
      Narrow: { ...ref("Base"), unevaluatedProperties: false },
      Own: { $id: "https://shop.example/own", items: { $ref: "#/$defs/n" }, $defs: { n: { type: "integer" } } },
    },
    [
      ["Name", null],
      ["Old", null, "must be string"],
      ["Beside", "long", "must not have more than 1"],
      ["Pair", [1, 2]],
      ["Pair", [1, 1], "$[1] is 1, but must be > 1"],
      ["Closed", { id: 1, more: 2 }],
      ["Closed", { id: 1, other: 2 }, "$.other is there, but is not allowed"],
      ["Narrow", { id: 1, more: 2 }, "$.more is there"],
      ["Own", ["x"], "must be integer"],
    ],
  );
});

test("cycles, long chains and discriminators", async () => {
  const chain = Array.from({ length: 3000 }, (_, at) => [
    `L${at}`,
    { type: "object", properties: { next: ref(`L${(at + 1) % 3000}`) } },
  ]);
  const pet = (name: string) => ({ allOf: [ref("Pet"), { properties: { [name]: { type: "integer" } } }] });
  await bodies(
    "3.0.3",
    {
      ...Object.fromEntries(chain),
      Tree: { required: ["id"], properties: { children: { items: ref("Tree") } } },
      Pet: {
        required: ["kind"],
        oneOf: [ref("Cat"), ref("Dog")],
        discriminator: { propertyName: "kind", mapping: { cat: ref("Cat").$ref } },
      },
      Cat: pet("lives"),
      Dog: pet("tricks"),
    },
    [
      ["L0", { next: { next: 1 } }, "$.next.next is 1, but must be object"],
      ["Tree", { id: 1, children: [{ id: 2, children: [] }] }],
      ["Tree", { id: 1, children: [{ id: 2, children: [{}] }] }, "$.children[0].children[0].id is missing"],
      ["Pet", { kind: "cat", lives: 9 }],
      ["Pet", { kind: "Dog", tricks: "none" }, '$.tricks is "none"'],
      ["Cat", { kind: "cat", lives: "all" }, '$.lives is "all"'],
      ["Pet", { kind: "fish" }, "must match exactly one schema"],
    ],
  );
});

test("a discriminator on a parent leads to the schema that it names", async () => {
  const child = (parent: string, name: string) => ({ allOf: [ref(parent), { required: [name] }] });
  const mapping = { dog: "Dog", fish: ref("Fish").$ref, lost: "Nowhere" };
  const outcome = await bodies(
    "3.0.3",
    {
      Pet: { required: ["kind"], discriminator: { propertyName: "kind", mapping } },
      Pets: { items: ref("Pet") },
      Cat: child("Pet", "lives"),
      Kitten: child("Cat", "mother"),
      Dog: child("Pet", "tricks"),
      Fish: { required: ["fins"] },
      Stone: { required: ["weight"] },
    },
    [
      ["Pet", { kind: "Cat", lives: 9 }],
      ["Pet", { kind: "Cat" }, "$.lives is missing"],
      ["Pets", [{ kind: "Pet" }, { kind: "dog" }], "$[1].tricks is missing"],
      ["Pet", { kind: "fish" }, "$.fins is missing"],
      ["Cat", { kind: "Kitten", lives: 9 }, "$.mother is missing"],
      ["Dog", { kind: "dog", tricks: 1 }],
      ["Pet", {}, "$.kind is missing"],
      ["Pet", { kind: "lost" }, "cannot be followed"],
      ["Pet", { kind: "Stone" }],
    ],
  );
  ends(outcome, 1, 'warning: The response to GET /Pet has "Stone" as its "kind", which names no schema');
});

test("numbers keep every digit", async () => {
  const rules = {
    enum: ["enum: [9007199254740992]", "9007199254740992", "9007199254740993"],
    bound: ["maximum: 9007199254740992", "9007199254740992", "9007199254740993"],
    even: ["multipleOf: 2", "9007199254740994", "9007199254740993"],
    long: ["format: int64", "9223372036854775807", "9223372036854775808"],
    unique: ["uniqueItems: true", "[9007199254740992,9007199254740993]", "[1,1.0]"],
  };
  const paths = Object.entries(rules).map(
    ([name, [rule]]) => `  /${name}: {get: {responses: {200: {content: {application/json: {schema: {${rule}}}}}}}}`,
  );
  await judge(
    { "api.yaml": `openapi: 3.0.3\npaths:\n${paths.join("\n")}` },
    Object.entries(rules).flatMap(([name, [, good, bad]]) => [
      [ask(`/${name}`, { body: good })],
      [ask(`/${name}`, { body: bad }), name === "unique" ? "are the same" : `$ is ${bad}, but must`],
    ]),
  );
});

test("a schema that is itself wrong fails its request, with its place", async () => {
  await bodies("3.0.3", { Typo: { type: "strng" }, Loose: { pattern: "(" }, Text: { minimum: "1" }, Fine: {} }, [
    ["Text", 1, "minimum must be a number"],
    ["Typo", "x", "A schema is not valid"],
    ["Loose", "x", "api.json:"],
    ["Fine", "x"],
  ]);
});

test.run();
