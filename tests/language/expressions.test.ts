import { createHmac } from "node:crypto";
import { symlinkSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";

/** Each expression must give its text. */
async function give(results: Record<string, string>, files = {}, env = {}) {
  const outcome = await project({
    ...files,
    "specs/a.spec": scenarios(...Object.keys(results).map((text, at) => [`Print "<${at}:${text}>"`])),
  }).run("specs/", { env });
  ends(outcome, 0, ...Object.values(results).map((text, at) => `<${at}:${text}>`));
}

/** Each expression must fail its own scenario with its message. */
async function fail(messages: Record<string, string>, files = {}, env = {}) {
  const steps = Object.keys(messages).map((text) => [`Store "x" = "${text}" in scenario`]);
  const outcome = await project({ ...files, "specs/a.spec": scenarios(...steps) }).run("specs/", {
    env,
    node: ["--max-old-space-size=256"],
  });
  ends(outcome, 1, totals(0, steps.length));
  const problems = outcome.output.split(/^specs\/a\.spec:/m).slice(1);
  for (const [at, message] of Object.values(messages).entries())
    assert.match(problems[at], message, `${problems[at]} should say ${message}`);
}

const properties = (text: string) => ({ "env/default/a.properties": text });

test("arithmetic is decimal and exact", () =>
  give(
    {
      "#{5 + 5 * 5}": "30",
      "#{0.1 + 0.2}": "0.3",
      "#{9007199254740993 + 1}": "9007199254740994",
      "#{4 / 2}": "2",
      "#{1 / 3}": "0.3333333333333333",
      "#{2 / 3}": "0.6666666666666667",
      "#{1 / 3 * 3}": "1",
      "#{1 / 3 * 3 - 1}": "0",
      "#{floor(1 / 3 * 3)}": "1",
      "#{1 / 1024 / 1024 / 1024}": "0.000000000931322574615478515625",
      "#{-7 // 2}": "-4",
      "#{-7 % 3}": "2",
      "#{7 % -3}": "-2",
      "#{2 ** 3 ** 2}": "512",
      "#{-2 ^ 2}": "-4",
      "#{2 ** -2}": "0.25",
      "#{4 ** 0.5}": "2",
      "#{10 ** 30}": `1${"0".repeat(30)}`,
      "#{1e3 + .5}": "1000.5",
      "#{007 + 5.}": "12",
      "#{0 * -1}": "0",
      "#{1 < 2 <= 2}": "true",
      "#{0.1 + 0.2 == 0.3}": "true",
      "#{1 != 1}": "false",
      "#{abs(-2) + min(3, 1) + max(1, 5, 2)}": "8",
      "#{round(2.345, 2)}": "2.35",
      "#{round(-2.5)}": "-3",
      "#{ceil(1.01)}": "2",
      "#{sqrt(2)}": "1.414213562373095",
      "#{sqrt(16)}": "4",
      "#{log(1000, 10)}": "3",
      "#{log(exp(2))}": "2",
      "#{sin(pi)}": "0",
      "#{cos(0)}": "1",
      "#{${n} ** 2}": "9",
      "#{#{1 - 3} * 2}": "-4",
      "#{${sum} * 2}": "5",
    },
    properties("sum = 1 + 2"),
    { n: "-3" },
  ));

test("anything but arithmetic is refused", () =>
  fail(
    {
      "#{1 / 0}": "divides by zero",
      "#{5 % 0}": "divides by zero",
      "#{0 ** -1}": "divides by zero",
      "#{tan(pi / 2)}": "divides by zero",
      "#{log(0)}": "infinite",
      "#{sqrt(-1)}": "not a real number",
      "#{1 +}": "unexpected end",
      "#{}": "empty",
      "#{x = 2}": "not plain arithmetic",
      "#{f(x) = x}": "not plain arithmetic",
      "#{[1, 2]}": "no meaning",
      "#{2 cm}": "operator is missing",
      "#{2 (3)}": "operator is missing",
      "#{evaluate(1)}": "no function",
      "#{constructor}": "not a number",
      "#{3!}": "not one of its operators",
      "#{0x10}": "not a decimal",
      "#{1 # 2}": "no meaning",
      "#{(1 < 2) + 1}": "not numbers",
      "#{${sum} * 2}": "is not a number",
      "#{9 ** 9 ** 9}": "1,000 digits",
      "#{10 ** 999 * 10}": "1,000 digits",
      "#{1e99999}": "1,000 digits",
      "#{exp(10 ** 9)}": "1,000 digits",
    },
    {},
    { sum: "1 + 2" },
  ));

test("functions give what their help says", () =>
  give(
    {
      "!{BASE64:a:é}": "YTrDqQ==",
      "!{base64urlsafe:???>}": "Pz8_Pg==",
      "!{base64decode:Pz8_Pg}": "???>",
      "!{base64:}": "",
      "!{urlencode:{a: é~*}}": "%7Ba%3A+%C3%A9~%2A%7D",
      "!{pathencode:a b+#?/%é.txt}": "a%20b%2B%23%3F%2F%25%C3%A9.txt",
      "!{urldecode:a+%C3%A9%}": "a é%",
      '!{json:a\\"b}': '"a\\"b"',
      "!{sha256:abc}": "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
      "!{hmacsha256:Jefe:what do ya want for nothing?}":
        "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
      "!{random:-4:-4}": "-4",
      "!{random:${range}}": "7",
      "!{file:resources\\\\t.txt}": "#{1 + 1}",
      "!{template:resources/t.txt}": "2",
      "!{gql:resources/q.gql}": '{"query":"{ a(id: $range) }"}',
      "!{graphql:resources/q.gql:resources/v.json:Find}":
        '{"query":"{ a(id: $range) }","variables":{"id":9007199254740993},"operationName":"Find"}',
      "#{!{utc+1w:%s} - !{utc-90m:%s} >= 610199}": "true",
      "!{time:%z %%}": "+0530 %",
      "!{utc:%z}": "+0000",
    },
    {
      ...properties("range = 7:7"),
      "resources/t.txt": "#{1 + 1}",
      "resources/q.gql": "{ a(id: $range) }",
      "resources/v.json": '{"id": 9007199254740993}',
    },
    { TZ: "Asia/Kolkata" },
  ));

test("the time has its ISO forms and Python's codes", async () => {
  const outcome = await project({
    "specs/a.spec": spec('Print "a=!{time} b=!{utc} c=!{utc:%j %f %-d %G-W%V} d=!{utc+${days}d:%Y}"'),
  }).run("specs/ -D days=3650");
  ends(
    outcome,
    0,
    /a=\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6} b=\S+\dZ c=\d{3} \d{6} [1-9]\d? \d{4}-W\d\d/,
    `d=${new Date(Date.now() + 3650 * 864e5).getUTCFullYear()}`,
  );
});

test("a function that cannot give a result fails its step", () =>
  fail(
    {
      "!{uuidd}": "Did you mean !{uuid}",
      "!{uuid:4}": "takes nothing",
      "!{base64}": "needs more",
      "!{base64decode:a$b}": "not Base64",
      "!{base64decode:/w==}": "not decode to text",
      "!{random:6:1}": "cannot pick",
      "!{time:%Q}": "%Q is not a code",
      "!{time+3x}": "cannot be moved",
      "!{uuid+1d}": "no function",
      "!{file:none.txt}": "no such file",
      "!{${name}:x}": "comes from data",
    },
    {},
    { name: "file" },
  ));

test("values, fallbacks and escapes", () =>
  give(
    {
      "${a.b-ü}": "1",
      "${none:-${a.b-ü}!}": "1!",
      "${none:-}": "",
      "${known:-${none}}": "k",
      "$known/$unknown/$.a": "k/$unknown/$.a",
      "$$known $$other": "$known $$other",
      "$${known} ##{1} !!{uuid}": "${known} #{1} !{uuid}",
      "${ ${known} #{": "${ k #{",
      "!{base64:$${x}}": "JHt4fQ==",
      "${${which}}": "k",
    },
    properties("a.b-ü = 1\nknown = k\nwhich = known"),
  ));

test("data is never evaluated, and never ends or splits an expression", async () => {
  const data = "${known} #{1+1} !{uuid} a}:b";
  await give(
    {
      "${data}": data,
      "${through}": data,
      "!{base64decode:!{base64:${data}}}": data,
      "!{hmacsha256:${colon}:c}": createHmac("sha256", "a:b").update("c").digest("hex"),
    },
    properties("known = k\nthrough = ${data}"),
    { data, colon: "a:b" },
  );
});

test("an unknown name fails, except in Print or with unknown_placeholders = keep", async () => {
  const files = { "env/default/a.properties": "homepage = x", "env/qa.properties": "only_qa = 1" };
  await fail(
    { "${homepge}": "Did you mean ${homepage}", "${only_qa}": "--env qa", "${path[$.a]}": "no response" },
    files,
  );
  ends(
    await project({ "specs/a.spec": spec('Print "a ${none} b"') }).run(),
    0,
    "a ${none} b",
    "a.spec:3:1: warning: ${none} has no value",
  );
  ends(
    await project({ "specs/a.spec": spec('Assert value "${none}" is "$${none}"') }).run(
      "specs/ -D unknown_placeholders=keep",
    ),
    0,
  );
});

test("expressions that never end are refused by their limit", () => {
  const doubling = (name: string, leaf: string) =>
    `${name}0 = ${leaf}\n${Array.from({ length: 60 }, (_, at) => `${name}${at + 1} = \${${name}${at}}\${${name}${at}}\n`).join("")}`;
  return fail(
    {
      "${loop}": "loop → pool → loop",
      "!{template:self.txt}": "limit of 100",
      [`${"!{base64:".repeat(101)}x${"}".repeat(101)}`]: "limit of 100",
      "${text60}": "limit of 64 MB",
      "${call60}": "limit of 64 MB",
      [`${"!{base64:".repeat(90)}x${"}".repeat(90)}`]: "limit of 64 MB",
    },
    {
      ...properties(`loop = \${pool}\npool = \${loop}\n${doubling("text", "x")}${doubling("call", "!{json:}")}`),
      "self.txt": "!{template:self.txt}",
    },
  );
});

test("no step reads or writes outside the project, also through a link", async () => {
  const steps = [
    'Print "!{file:../outside/private.txt}"',
    'Print "!{file:link/private.txt}"',
    'Load from file "../outside/private.txt" as "x"',
    'Append to "link/new.txt": "x"',
    'Append to "../my project two/new.txt": "x"',
    'With body from file "link/private.txt"',
    "Print <file:../outside/private.txt>",
  ];
  const files = project({
    "../outside/private.txt": "keep-out",
    "specs/a.spec": scenarios(...steps.slice(0, -1).map((step) => [step])),
    "specs/b.spec": spec(steps[6]),
  });
  symlinkSync(files.path("../outside"), files.path("link"), "junction");
  const outcome = await files.run();
  ends(outcome, 2, totals(0, steps.length));
  assert.is(outcome.output.match(/is outside the project/g)?.length, steps.length);
  lacks(outcome, "keep-out");
  assert.not(files.has("../outside/new.txt"));
});

test.run();
