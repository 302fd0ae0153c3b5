import { test } from "uvu";
import { ends, lacks, project, spec } from "../../support/project.js";
import { ask, get, json, judge, openapi, ref } from "./support.js";

const schemas = {
  User: {
    type: "object",
    required: ["id", "nick"],
    properties: { id: { type: "integer" }, nick: { type: "string" }, mail: { type: "string", format: "email" } },
  },
  Team: { properties: { nick: { type: "string" }, since: { type: "string", format: "date" }, lead: ref("User") } },
  Closed: { properties: { id: { type: "integer" } }, additionalProperties: false },
};
const file = openapi(
  {
    "/users": get({ 200: json({ type: "array", items: ref("User") }) }),
    "/user": get({ 200: { ...json(ref("User")), headers: { ETag: { required: true } } } }),
    "/either": get({ 200: json({ oneOf: [ref("User"), { type: "array" }] }) }),
    "/team": get({ 200: json(ref("Team")) }),
    "/closed": get({ 200: json(ref("Closed")) }),
    "/odd/{id}": { ...get({ 200: json(ref("User")) }), put: { responses: { 204: {} } } },
    "/broken": get({ 200: { $ref: "#/nowhere" } }),
  },
  { components: { schemas } },
);

test("a known fault is set aside, and the rest is still checked", async () => {
  const entries = [
    "get /odd/{id}, GET /broken, User.nick, Closed.extra, format email, status 401",
    "GET /users $[*].id, GET /user header etag, GET /team content type, $..lead.id",
  ];
  const user = { id: 1, nick: null, mail: "none" };
  await judge(
    { "api.json": file },
    [
      [ask("/odd/1", { status: 418 })],
      [ask("PUT /odd/1"), "The status is 200"],
      [ask("/broken")],
      [ask("/user", { body: user })],
      [ask("/user", { body: { id: 1 } })],
      [ask("/either", { body: user })],
      [ask("/user", { body: { ...user, mail: 5 } }), "$.mail is 5"],
      [ask("/user", { body: { ...user, id: "x" } }), "add this to the setting openapi_ignore: GET /user $.id"],
      [ask("/user", { status: 401 })],
      [ask("/user", { status: 403 }), "openapi_ignore: GET /user status 403"],
      [ask("/users", { body: [{ id: "x" }, {}] })],
      [ask("/users", { body: [{ id: 1, mail: 5 }] }), "openapi_ignore: GET /users $[*].mail"],
      [ask("/team", { body: { nick: 5 } }), "$.nick is 5"],
      [ask("/team", { body: { since: "x.lead.id " } }), 'format "date"'],
      [ask("/team", { body: { lead: { id: "x" } }, type: "text/plain" })],
      [ask("/team", { body: { nick: 5 }, type: "text/plain" }), "$.nick is 5"],
      [ask("/closed", { body: { extra: 1 } })],
      [ask("/closed", { body: { other: 1 } }), "$.other is there"],
    ],
    `openapi_ignore = ${entries.join(", ")}`,
  );
});

test("an entry that names nothing is an error", async () => {
  const entries = "GET /usrs, User.nik, format emial, $..*, $[?(@.a)], GET /user format email";
  const at = project({
    "api.json": file,
    "env/default/a.properties": "openapi = api.json",
    "specs/a.spec": spec('Assert value "1" is "1"'),
  });
  at.write("env/wrong/a.properties", `openapi_ignore = ${entries}`);
  const hints = ['"GET /users"?', '"User.nick"?', '"email"?'];
  ends(await at.run("specs --env wrong"), 2, ...hints, "every body unchecked", "not a plain path", "Errors: 6");
  ends(await at.run("check"), 0, "warning: The operation GET /broken is broken");
  at.write("env/known/a.properties", "openapi_ignore = GET /broken");
  lacks(await at.run("check --env known"), "is broken");
});

test.run();
