import { test } from "uvu";
import * as assert from "uvu/assert";
import { today } from "../../../src/steps/dialects/heat/today.js";
import { serve } from "../../support/server.js";
import { type Case, check, simulate } from "./cases.js";

const BODY =
  ' {"books": [{"id": 1, "tag": "s,a", "cost": 1.10}, {"id": 2, "tag": "sky", "cost": 6}], "z": null, "empty": "", "word": "$${Present}"} ';
const gives = (placeholder: string, text: string) => `Assert value "${placeholder}" is "${text}"`;

test("path reads the response, or given JSON, with GPath", () =>
  check(
    "heat",
    [
      gives(
        "${path[books.size()]} ${path[books.id]} ${path[books.id.contains(2)]} ${path[books[0].cost]}",
        "2 [1,2] true 1.10",
      ),
      gives("${path[books.tag]}", '[\\"s,a\\",\\"sky\\"]'),
      gives("${path[books.find { it.tag == 's,a' }.id]}", "1"),
      gives("<${path[nope]}${path[z]}${path[nope.deeper]}>", "<>"),
      [gives("${path[books.size()]}", "3"), "3 was expected"],
      'Simulate response body: " [7] "\nAssert value "${path[.]} ${path[[0]]}" is "[7] 7"',
      gives("${path[${preload[CFG]},db.port]}|${path[${preload[CFG]},db.nope]}|${path[[1,2],size()]}", "5432||2"),
      ['Print "${path[{a: 1},a]}"', "not valid JSON"],
      gives(
        "${path[$.books[1].id]} ${path[books.0.id]} ${path[books.length]} ${path[books[?(@.id==2)].tag]}",
        "2 1 2 sky",
      ),
      ['Print "${path[$.nope]}"', "was not found"],
      ['Print "${path[books.execute()]}"', "the method execute(), which is not supported"],
      ['Print "${path[nope.size()]}"', "missing or null"],
    ],
    { before: simulate(BODY), properties: 'CFG = {"db": {"host": "a,b", "port": 5432}}' },
  ));

test("Present and NotPresent are expected values that no data can pass for", () => {
  const subjects = (path: string) => [
    `jsonpath "$.${path}" =`,
    `jsonpath "$.${path}" is`,
    `value "\${path[${path}]}" is`,
  ];
  const cases = (path: string, holds: string, fails: string, why: string): Case[] =>
    subjects(path).flatMap((subject) => [
      `Assert ${subject} "\${${holds}}"`,
      [`Assert ${subject} "\${${fails}}"`, why],
    ]);
  return check(
    "heat",
    [
      ...cases("books", "Present", "NotPresent", "expected to be missing or null"),
      ...cases("empty", "Present", "NotPresent", "expected to be missing or null"),
      ...cases("z", "NotPresent", "Present", "is null"),
      ...cases("nope", "NotPresent", "Present", "was not found"),
      ['Assert jsonpath "$.books[0].id" = "${path[word]}"', "was expected"],
      ['Save jsonpath "$.word" as "w"\nAssert jsonpath "$.books[0].id" is "${w}"', "was expected"],
      ['Store "w" = "Present" in scenario\nAssert jsonpath "$.books" = "${${w}}"', "whole expected value"],
      ['Assert jsonpath "$.books" != "${NotPresent}"', "whole expected value"],
      ['Assert jsonpath "$.books" = "a${Present}"', "whole expected value"],
      ['Print "${Present}"', "whole expected value"],
      'Assert jsonpath "$.books" = "${there}"\nThe field "books" is "${Present}"\nThe field "z" is "${NotPresent}"',
    ],
    {
      before: simulate(BODY),
      properties: "there = ${Present}",
      files: { "specs/a.cpt": "# The field <name> is <value>\n* Assert jsonpath <name> = <value>\n" },
    },
  );
});

test("values come from properties, -D, earlier requests and the response", async () => {
  const server = await serve({
    "/set": (_, response) => void response.writeHead(200, { "X-Team": "blue", "Set-Cookie": "id=7" }).end(),
  });
  const two =
    'Request "GET" "/one"\nSave jsonpath "url" as "u"\nRequest "GET" "/two"\nStore "u" = "${path[url]}" in scenario\nRequest "GET" "/three"\n';
  await check(
    "heat",
    [
      gives("/v2/${preload[kind]}/${preload(kind)}/${preload[kind].get(x)}", "/v2/book/book/book"),
      `Store "kind" = "pen" in scenario\n${gives("${preload[kind]}", "pen")}`,
      ['Print "${preload[kidn]}"', "Did you mean ${kind}?"],
      ['Print "${preload[loop]}"', "nested deeper than the limit"],
      two + gives("${getStep(1).getOutputParam(u)} ${getStep(2).getOutputParam(u)}", "/one /two"),
      [`${two}Print "\${getStep(3).getOutputParam(u)}"`, "after request 3"],
      `Request "GET" "/set"\n${gives("${cookie[id]} ${header[x-team]}", "7 blue")}`,
      ['Request "GET" "/set"\nPrint "${cookie[nope]}"', "was not found"],
      ['Request "GET" "/set"\nPrint "${header[nope]}"', "was not found"],
      gives("${SysProp[region,us]} ${SysProp[region]} ${SysProp[kind,a,b]}<${SysProp[zone,]}>", "eu eu a,b<>"),
      ['Print "${SysProp[zone]}"', "-D zone="],
      'Assert value "${TODAY+1_YYYY:MM:dd} ${TODAY-2_yy} ${TODAY_HH}" matches "^\\d{4}:\\d\\d:\\d\\d \\d\\d \\d\\d$"',
      'Assert value "#{${TODAY} % 86400000} #{${TODAY+400} > ${TODAY-1}}" is "0 true"',
      ['Print "${TODAY_QQ}"', "QQ is not a part of a date"],
      ['Print "${TODAY+99999999999}"', "cannot be moved"],
    ],
    { properties: `base_url = ${server.url}\nkind = book\nloop = \${preload[loop]}`, args: "-D region=eu" },
  );
});

test("TODAY writes Joda's patterns in UTC", () => {
  const now = Date.UTC(2030, 0, 30, 23, 4, 5, 60);
  assert.is(today(3, "YYYY:MM:dd", now), "2030:02:02");
  assert.is(today(-30, "yyyy YYYY yy MMM MMMM DD EEE", now), "2029 2029 29 Dec December 365 Mon");
  assert.is(today(0, "d/M'T'HH:mm:ss.SSS 'o''clock' ''", now), "30/1T23:04:05.060 o'clock '");
  assert.is(today(1, undefined, now), String(Date.UTC(2030, 0, 31)));
});

test("WireMock placeholders call the admin API, and leave the last response", async () => {
  const server = await serve({
    "/__admin/requests": () => ({ meta: { total: 3 } }),
    "/__admin/requests/reset": (_, response) => void response.end(),
    "/__admin/scenarios/reset": (_, response) => void response.end(),
  });
  await check(
    "heat",
    [
      `Request "GET" "${server.url}/mine"\nStore "SEEN" = "\${wiremock[PAY].requests}" in spec\nAssert jsonpath "url" is "/mine"`,
      `${gives("${preload[SEEN].get(total)} ${preload[SEEN].get(status)} ${wiremock[SEEN].get(total)}", "3 200 3")}
${["", ".get(response)", ".get(other)"].map((field) => gives(`\${preload[SEEN]${field}}`, '{\\"meta\\":{\\"total\\":3}}')).join("\n")}`,
      `Store "A" = "\${wiremock[PAY].resetRequests}" in scenario\nStore "B" = "\${wiremock[OLD].resetScenarios}" in scenario\nStore "C" = "" in scenario
${gives("${preload[A].get(status)},${preload[A]},${preload[B].get(status)},${preload[C].get(status)}", "200,,200,")}`,
      ['Print "${wiremock[NOPE].requests}"', "wiremock.NOPE"],
      ['Print "${wiremock[PAY].resetRequest}"', 'Did you mean "resetRequests"?'],
    ],
    { properties: `wiremock.PAY = ${server.url}\nOLD.default.path = ${server.url}\nheader.X-Key = mine` },
  );
  assert.equal(server.sent(), [
    "GET /mine",
    "GET /__admin/requests",
    "POST /__admin/requests/reset",
    "POST /__admin/scenarios/reset",
  ]);
  assert.is(server.requests[1].headers["x-key"], undefined);
});

test.run();
