import { test } from "uvu";
import { ends, lacks, project, spec, totals } from "../../support/project.js";
import { ask, get, json, judge, obliging, openapi } from "./support.js";

test("references cross files and formats, and may come back", async () => {
  await judge(
    {
      "api/main.yaml":
        "openapi: 3.1.0\npaths:\n  /a:\n    $ref: my%20paths/a.yaml\ncomponents:\n  schemas:\n    a/b: {type: integer}\n",
      "api/my paths/a.yaml": "get:\n  responses:\n    200:\n      $ref: ../parts.json#/ok\n",
      "api/parts.json": JSON.stringify({
        ok: json({ $ref: "#/node" }),
        node: { properties: { next: { $ref: "#/node" }, id: { $ref: "main.yaml#/components/schemas/a~1b" } } },
      }),
    },
    [[ask("/a", { body: { next: { id: 1 } } })], [ask("/a", { body: { next: { id: "x" } } }), '$.next.id is "x"']],
  );
});

test("a broken operation matters only when it is called, and check names each with its line", async () => {
  const lines = [
    "openapi: 3.0.3",
    "paths:",
    "  /fine: {get: {responses: {200: {description: ok}}}}",
    '  /lost: {get: {responses: {200: {$ref: "#/nowhere"}}}}',
    '  /deep: {get: {responses: {200: {content: {a/b: {schema: {items: {$ref: "gone.yaml"}}}}}}}}',
    '  /loop: {$ref: "#/paths/~1loop"}',
    '  /web: {get: {responses: {200: {$ref: "http://127.0.0.1:1/a.json"}}}}',
    '  /out: {get: {responses: {200: {$ref: "../outside.json"}}}}',
    "  /status: {get: {responses: {okay: {}}}}",
    "  /typo: {gett: {}}",
    "  /list: {get: {parameters: [{name: a, in: body}]}}",
  ];
  const outcome = await judge({ "api.yaml": lines.join("\n") }, [
    [ask("/fine")],
    [ask("/fine", { status: 500 }), "The status is 500"],
    [ask("/lost"), "The response to GET /lost cannot be checked"],
    [ask("POST /loop"), "api.yaml:6:"],
    [ask("/typo"), '"gett" is not a method'],
  ]);
  ends(outcome, 1, "api.yaml:4:");
  lacks(outcome, "api.yaml:5:");
  const at = project({ "api.yaml": lines.join("\n"), "specs/a.spec": spec('Assert value "1" is "1"') });
  const passing = await at.run("specs -D openapi=api.yaml -D strict=true");
  ends(passing, 0, "OpenAPI: 0 of 9 operations\n  Never called: 9 operations.");
  lacks(passing, "/lost");
  ends(await at.run("specs -D openapi=api.yaml --verbose"), 0, "    GET /lost\n");
  const checked = await at.run("check -D openapi=api.yaml");
  ends(checked, 0, ...[4, 5, 6, 7, 8, 9, 10, 11].map((line) => `api.yaml:${line}:`));
  ends(
    checked,
    0,
    "The operation GET /lost is broken",
    "leads back to itself",
    "only files on this computer",
    "outside the project",
  );
});

test("a file that cannot be used is an error with its place, and the specs still run", async () => {
  const files = {
    "swagger.yaml": ["info: {}\nswagger: '1.2'\n", "swagger.yaml:2:1", "is OpenAPI 1.2"],
    "future.yaml": ["openapi: 4.0.0\n", "only 2.0, 3.0, 3.1 and 3.2"],
    "other.json": ["[1]", "is not an OpenAPI file"],
    "empty.json": [openapi({}), "has no operations"],
    "paths.yaml": ["openapi: 3.1.0\npaths: [a]\n", "paths.yaml:2:1"],
    "syntax.yaml": ["openapi: 3.1.0\npaths:\n  a: b: c\n", "syntax.yaml:3:", "is not valid YAML"],
    "syntax.json": ['{\n"openapi": "3.1.0",\n}', "syntax.json:3:", "is not valid JSON"],
  };
  const at = project({ "specs/a.spec": spec('Assert value "1" is "1"') });
  for (const [name, [text, ...expected]] of Object.entries(files)) {
    at.write(name, text);
    ends(await at.run(`specs/ -D openapi=${name}`), 2, totals(1, 0), ...expected);
  }
  ends(await at.run("specs/ -D openapi=missing.yaml"), 2, "missing.yaml");
  ends(await at.run("specs/ -D openapi=http://127.0.0.1:1/a.json"), 2, "must name a file");
  ends(await at.run("specs/ -D openapi=empty.json -D openapi_url=shop"), 2, "not a full address");
  ends(await at.run("check -D openapi=swagger.yaml"), 2, "is OpenAPI 1.2");
});

test("coverage lists what is left, and --min-coverage says why it fails", async () => {
  const { url } = await obliging();
  const at = project({
    "api.json": openapi({
      "/a": get({ 200: {}, 404: {}, "5XX": {} }),
      "/b": get({ 200: {} }),
      "/c\u001b[2J": get({ 200: {} }),
    }),
    "env/default/a.properties": `openapi = api.json\nbase_url = ${url}`,
    "specs/a.spec": spec(ask("/a"), ask("/a", { status: 503 }), "Without contract check", ask("/b", { status: 418 })),
  });
  const enough = await at.run("specs/ --min-coverage 66");
  ends(
    enough,
    0,
    "OpenAPI: 2 of 3 operations\n  Never called:\n    GET /c",
    "2 of 5 seen",
    "GET /a: 404\n    GET /b: 200",
  );
  lacks(enough, "Coverage fails", "\u001b");
  const reason = "Coverage fails: 66.6% of the operations were called, but --min-coverage asks for 66.7%";
  ends(await at.run("specs/ --min-coverage 66.7"), 1, totals(1, 0), reason);
  ends(await at.run("specs/ --min-coverage 100 --shard 1/2"), 0, "judged when the shards are merged");
  ends(await at.run("specs/ --min-coverage 0 -D openapi="), 2, "the setting openapi is not set", totals(0, 0));
});

test.run();
