import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { importPostman } from "../../../src/app/import/postman/import.js";
import { printedSpec } from "../../../src/app/import/printed.js";
import { ProjectFiles } from "../../../src/project/files.js";
import { fuzzWith } from "../../support/fuzz.js";
import { ends, project } from "../../support/project.js";

const runs = fuzzWith(7);
const folder = project();
const options = { files: new ProjectFiles(folder.dir, folder.dir), asProject: false, environments: [] };

async function assertChecks(name: string, items: unknown[]) {
  const text = JSON.stringify({ item: items, variable: [{ key: "a", value: "{{a}}" }, null] });
  const imported = await importPostman({ name: "c.json", text }, options);
  assert.is(imported.specs[0].scenarios.length, items.length);
  folder.write(name, await printedSpec(imported));
  ends(await folder.run(["check", name]), 0);
}

test("members of any type give a spec that can be read", async () => {
  const any = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom("{{a}}", "file", "constructor"));
  const or = (members: Record<string, fc.Arbitrary<unknown>>) =>
    fc.oneof(any, { arbitrary: fc.record(members, { requiredKeys: [] }), weight: 5 });
  const list = fc.oneof(any, fc.array(or({ key: any, value: any, type: any, src: any, contentType: any })));
  const mode = fc.constantFrom("raw", "urlencoded", "formdata", "file", "graphql");
  const request = or({
    method: any,
    header: list,
    url: or({ raw: any, host: any, path: any, port: any, query: list, variable: list, auth: any }),
    auth: or({ type: fc.constantFrom("basic", "apikey", "__proto__"), basic: list, apikey: list }),
    body: or({
      mode,
      raw: any,
      urlencoded: list,
      formdata: list,
      file: any,
      graphql: or({ query: any, variables: any }),
    }),
  });
  await assertChecks("types.spec", fc.sample(or({ name: any, description: any, request, event: list }), runs));
});

test("any chain of assertions gives steps that exist", async () => {
  const value = fc.constantFrom(
    ...["pm.response", "pm.response.code", "pm.response.status", "pm.response.responseTime", "pm.response.text()"],
    ...["pm.response.json().a", "pm.response.json().length", "responseBody.length", 'pm.response.headers.get("A")'],
    ...['pm.cookies.get("c")', 'pm.globals.get("a")', "1", '"array"', '""', "null", "undefined", "[1]", "{}", "/a/"],
  );
  const stated = fc.constantFrom(
    ..."not deep include length nested true null undefined exist empty ok json".split(" "),
  );
  const called = fc.constantFrom(
    ..."eql equal above within a lengthOf include match oneOf property keys members status header body jsonBody jsonSchema".split(
      " ",
    ),
  );
  const link = fc.oneof(
    stated,
    fc.tuple(called, fc.array(value, { maxLength: 2 })).map(([word, args]) => `${word}(${args})`),
  );
  const line = fc
    .tuple(value, fc.array(link, { minLength: 1, maxLength: 2 }))
    .map(([subject, links]) => `pm.expect(${subject}).to.${links.join(".")};`);
  const items = fc
    .sample(fc.array(line, { minLength: 10 }), runs)
    .map((exec) => ({ request: "{{a}}", event: [{ listen: "test", script: { exec } }] }));
  await assertChecks("chains.spec", items);
});

test.run();
