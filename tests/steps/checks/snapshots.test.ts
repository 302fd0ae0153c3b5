import { readdirSync, readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { body, cases, q } from "../../http/cases.js";
import { ends, lacks, project, scenarios, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

// People keep snapshots for years. These files are in the formats that were released, so they must never be changed.
// Their extension keeps formatters away.
const folder = new URL("fixtures/snapshots/", import.meta.url);
const kept = Object.fromEntries(
  readdirSync(folder).map((name) => [
    `resources/snapshots/${name.replace(".kept", "")}`,
    readFileSync(new URL(name, folder)),
  ]),
);

const server = await serve({
  "/reply": ({ query }, response) =>
    void response.writeHead(200, { "Content-Type": query.type }).end(Buffer.from(query.hex, "hex")),
});
const reply = (type: string, content: string | Buffer) =>
  `Request "GET" "${server.url}/reply?type=${type}&hex=${Buffer.from(content).toString("hex")}"`;
const USER = '{"id": "!{uuid}", "name": "Änn", "price": 1.50, "big": 9007199254740993, "times": [1, 2]}';
const ORDER = '<order id="!{uuid}" paid="no"><at>!{time}</at><item>Tea</item></order>';
const asUser = 'Assert body matches snapshot "user" ignoring "$.id, times[*]"';
const asOrder = 'Assert body matches snapshot "order" ignoring "/order/@id, //at"';
const all = [
  [body(USER), asUser],
  [body(ORDER), asOrder],
  [reply("text/plain", "one\r\ntwo\r\n"), 'Assert body matches snapshot "note"'],
  [reply("image/png", Buffer.from([0, 255, 1])), 'Assert body matches snapshot "logo"'],
];

const { passes, fails } = cases({ files: { ...kept, "resources/snapshots/broken.json": "{" } });
passes("the released formats are read", all);
passes("key order and the spelling of numbers are free", [
  body('{"times": [3, 4], "big": 9007199254740993, "price": 1.5, "name": "Änn"}'),
  asUser,
]);
passes("YAML is kept as JSON", [
  reply("application/yaml", "{name: Änn, price: 1.5, big: 9007199254740993, times: [1, 2]}"),
  asUser,
]);
passes("so is a stored object", [asUser.replace("body", `value ${q(USER)}`)]);
passes("more can be ignored later", [body(USER.replace("Änn", "Bob")), asUser.replace("$.id", "$['id','name']")]);
passes("attribute order and indentation are free", [
  body('<a><order paid="no" id="">\n <at/>\n <item>Tea</item>\n</order></a>'),
  'Assert xpath "//order" matches snapshot "order"',
]);
fails(
  "a changed number",
  [body(USER.replace("993", "992")), asUser],
  "differs from the snapshot resources/snapshots/user.json",
  '+  "big": 9007199254740992',
);
fails("a list that grew", [body(USER.replace("1, 2", "1, 2, 3")), asUser], "differs");
fails("changed XML", [body(ORDER.replace("Tea", "Cake")), asOrder], '+    "Cake"');
fails("changed text", [body("one\nthree\n"), all[2][1]], "-two", "+three");
fails("changed bytes", [reply("image/png", Buffer.from([0, 254, 1])), all[3][1]], "SHA-256");
fails(
  "another kind of body",
  [body("Busy"), 'Assert body matches snapshot "user"'],
  "The body is text, unlike the snapshot",
);
fails(
  "a missing snapshot is not written",
  [body({}), 'Assert body matches snapshot "new"'],
  "--update-snapshots",
  (_, made) => assert.not.ok(made.has("resources/snapshots/new.json")),
);
fails("a damaged snapshot", [body({}), 'Assert body matches snapshot "broken"'], "broken.json is not valid JSON");
for (const name of ["", "../up", "a:b"])
  fails(`the name "${name}"`, [body({}), `Assert body matches snapshot "${name}"`], "cannot be a snapshot's name");
for (const [content, paths, says] of [
  [USER, "$[", "is malformed"],
  [USER, "$", "would leave nothing"],
  [USER, "$.id^", "cannot be used here"],
  [ORDER, "//a[", "is malformed"],
  ["text", "$.id", "this is plain text"],
]) {
  fails(`ignoring ${paths} fails`, [body(content), `Assert body matches snapshot "user" ignoring "${paths}"`], says);
}

test("--update-snapshots writes the released formats, and leaves a snapshot that holds alone", async () => {
  const made = project({ "specs/a.spec": scenarios(...all), "resources/snapshots/user.json": "{" });
  ends(await made.run("specs/ --update-snapshots"), 0, totals(4, 0), "Wrote resources/snapshots/user.json");
  for (const [name, bytes] of Object.entries(kept)) assert.equal(readFileSync(made.path(name)), bytes, name);
  const again = await made.run("specs/ --update-snapshots");
  ends(again, 0);
  lacks(again, "Wrote");
});

test("it warns of a secret, and of one name for two values", async () => {
  const steps = [
    'Assert value "a" matches snapshot "in/folder"',
    'Assert value "${token}" matches snapshot "in/folder"',
  ];
  const outcome = await project({ "specs/a.spec": spec(...steps) }).run("specs/ --update-snapshots -D token=abcdefg");
  ends(outcome, 0, "in/folder.txt holds a secret", "was given two different values");
});

test.run();
