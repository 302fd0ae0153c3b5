import { test } from "uvu";
import { body, cases, q, without } from "../../http/cases.js";
import { serve } from "../../support/server.js";

const server = await serve({
  "/reply": ({ query }, response) => {
    const headers = {
      "Content-Type": query.type ?? "application/json",
      "Set-Cookie": "a=1; HttpOnly; Expires=Wed, 21-Oct-2099 07:28:00 GMT",
    };
    response
      .writeHead(Number(query.status ?? 200), headers)
      .end(query.hex ? Buffer.from(query.hex, "hex") : query.body);
  },
  "/away": (_, response) => void response.writeHead(302, { Location: "/reply?there" }).end(),
});
const { passes, fails } = cases({
  properties: { base_url: server.url, follow_redirects: true, price: 3 },
  files: { "a.txt": "one\r\n" },
});
const reply = (query: Record<string, string>) => `Request "GET" "/reply?${new URLSearchParams(query)}"`;
const clean = without("warning");

// Statuses
const broken = reply({ status: "500" });
passes(
  "a status has a class",
  [
    broken,
    'Assert status "5xx"',
    'Assert status = "5XX"',
    'Assert status is one of "200, 5xx"',
    'Assert status is not "4xx"',
  ],
  clean,
);
for (const check of ['is not "5xx"', '!= "5xx"', 'is not one of "4xx, 5xx"', '"2xx"'])
  fails(`status ${check} fails on a 500`, [broken, `Assert status ${check}`], "The status is 500");
for (const check of [
  'is not "500 Internal Server Error"',
  '!= "5OO"',
  'is not one of "500; 502"',
  'is one of "500, 5O2"',
  'is not ""',
  'is not "50x"',
])
  fails(`status ${check} is refused`, [broken, `Assert status ${check}`], "is not a status code");
for (const check of ['does not contain "error"', 'does not match "5xx"'])
  fails(`status ${check} is refused`, [broken, `Assert status ${check}`], "The status can never");
passes(
  "a bound that every status keeps is doubtful",
  [broken, 'Assert status is less than "4000"'],
  "warning: The status is always",
);

// Spellings of one value
const values = body(
  '{"price": 12.50, "zero": 0.0, "digits": "12", "n": 12, "word": "true", "list": [1, 2], "texts": ["say \\"hi\\"", "C:\\\\a", "caf\\u00e9"]}',
);
passes("a number is the same in any spelling", [
  values,
  'Assert jsonpath "$.price" is "12.5"',
  'Assert jsonpath "$.price" is one of "1, 1.25e1"',
  'Assert jsonpath "$.list" is "[1, 2]"',
  'Assert jsonpath "$.digits" is not "12.0"',
]);
for (const check of ['"$.zero" is not "0"', '"$.price" is not one of "12.5"', '"$.list" is not "[1, 2]"'])
  fails(`${check} fails`, [values, `Assert jsonpath ${check}`], "was expected");
for (const path of ["$.digits", "$.word", "$.n", "$.price", "$.list"]) {
  const saved = [values, `Save jsonpath "${path}" as "old" in scenario`];
  passes(`${path} equals itself`, [
    ...saved,
    `Assert jsonpath "${path}" = "\${old}"`,
    `Assert jsonpath "${path}" = "\${path[${path}]}"`,
  ]);
  fails(`${path} does not differ from itself`, [...saved, `Assert jsonpath "${path}" != "\${old}"`], "any other value");
}
fails(
  "a saved number is not a string",
  [values, 'Save jsonpath "$.n" as "old" in scenario', 'Assert jsonpath "$.digits" = "${old}"'],
  "has the type string",
);
for (const [subject, part] of [
  ['jsonpath "$.texts"', 'say "hi"'],
  ['jsonpath "$.texts"', "C:\\a"],
  ["body", "café"],
])
  fails(
    `does not contain sees ${part} through escapes`,
    [values, `Assert ${subject} does not contain ${q(part)}`],
    "not to contain",
  );
passes("the length of binary data is its bytes", [
  reply({ type: "application/pdf;charset=UTF-8", hex: "25c3a9ffe282ac" }),
  'Assert body has length "7"',
  reply({ type: "text/plain", hex: "c3a9e282ac" }),
  'Assert body has length "2"',
]);

// includes
const staff = body({
  n: [1, 2, 3],
  none: [],
  staff: [{ role: "admin", on: true }, { role: "admin" }, { role: "user" }],
});
passes("includes finds an item for each, in whatever order", [
  staff,
  `Assert jsonpath "$.staff" includes ${q([{ role: "admin" }, { on: true }])}`,
  `Assert body includes ${q({ none: [], n: [3, 1] })}`,
]);
for (const [part, says] of [
  [{ n: [2, 2] }, "no further item like 2"],
  [{ staff: [{ role: "user" }, { role: "user" }] }, "no further item"],
  [{ n: [] }, "but [] was expected"],
  [[], "could not fail"],
  [{}, "could not fail"],
] as const)
  fails(`includes ${JSON.stringify(part)} fails`, [staff, `Assert body includes ${q(part)}`], says);

// Doubtful passes
const user = body({
  user: { password: "x", boss: null },
  users: [{ password: "x", name: "ann" }],
  roles: ["superadmin", "user"],
  text: "an error",
});
for (const [step, ...says] of [
  [
    'jsonpath "$.roles" contains "admin"',
    '* Assert jsonpath "$.roles" includes "admin"',
    '* Assert some jsonpath "$.roles" contains "admin"',
  ],
  ['jsonpath "$.usr.password" does not exist', 'Did you mean "user"?', '* Assert jsonpath "$.usr" does not exist'],
  ['jsonpath "$.usr.password" exists "0"', "$.usr is not there either"],
  ['jsonpath "$.users.password" does not exist', '* Assert jsonpath "$.users[*].password" does not exist'],
  ['jsonpath "$.user.Password" does not exist', '* Assert jsonpath "$.user.password" does not exist'],
  ['jsonpath "$.user.boss.name" does not exist', "$.user.boss is null"],
  ['jsonpath "$.text" does not match "/Error/i"', '* Assert jsonpath "$.text" does not match "(?i)Error"'],
  ['no jsonpath "$.roles" matches "/admin/"', '* Assert no jsonpath "$.roles" matches "admin"'],
  ['regex "/error/" does not exist', '* Assert regex "error" does not exist'],
  ['jsonpath "$.user.boss" is not "empty"', "is not empty"],
])
  passes(`${step} is doubtful`, [user, `Assert ${step}`], "warning: ", ...says);
passes(
  "a missing parent in XML is doubtful",
  [body("<user><pin/></user>"), 'Assert xpath "/usr/pin" does not exist'],
  "warning: /usr is not there",
);
passes(
  "sound negative checks raise no doubt",
  [
    user,
    'Assert jsonpath "$.roles" contains "user"',
    'Assert jsonpath "$.users" contains "ann"',
    'Assert body contains "admin"',
    'Assert jsonpath "$.error" does not exist',
    'Assert jsonpath "$..pin" does not exist',
    'Assert jsonpath "$.users[*].pin" does not exist',
    'Assert jsonpath "$.users[1]" does not exist',
    "Assert jsonpath \"$.users[?@.name == 'b.b']\" does not exist",
    reply({}),
    'Assert url does not match "/login/"',
  ],
  clean,
);

// Causes
const total = body({ total: 6, cost: 12.5, rows: [{ a: 1 }, { a: 1 }] });
for (const [steps, says] of [
  [[total, 'Assert jsonpath "$.total" is "${price} * 2"'], '* Assert jsonpath "$.total" is "#{${price} * 2}"'],
  [[total, 'Assert jsonpath "$.cost" is "12,5"'], '* Assert jsonpath "$.cost" is "12.5"'],
  [[total, 'Assert jsonpath "$.cost" is less than "1,000"'], '* Assert jsonpath "$.cost" is less than "1000"'],
  [[total, 'Assert jsonpath "$.rows[*].a" is "1"'], '* Assert every jsonpath "$.rows[*].a" is "1"'],
  [[total, 'Assert jsonpath "$.author" is "null"'], '* Assert jsonpath "$.author" does not exist'],
  [[total, 'Assert jsonpath "$.total" is less than "2030-01-31"'], "is before"],
  [[reply({ status: "401" }), 'Assert status "200"'], "had no credentials"],
  [['With form field "password": "a"', reply({ status: "401" }), 'Assert status "200"'], "refused the password"],
  [[`With JSON body ${q({ password: "a" })}`, reply({ status: "401" }), 'Assert status "200"'], "and the user's name"],
  [['With query "api_key": "a"', reply({ status: "401" }), 'Assert status "200"'], "password or key"],
  [[reply({ status: "422" }), 'With form field "a": "b"', 'Assert status "200"'], "Move it above the Request"],
  [['Request "GET" "/reply?status=404&id={{nobody}}"', 'Assert status "200"'], "write ${nobody}"],
  [[reply({}), 'Assert response time is less than "0"'], '* Assert response time is less than "0s"'],
] as const)
  fails(`the cause is named: ${says}`, [...steps], says, without("change the expected value"));

// Times and amounts
for (const time of [
  "2030-01-31T12:00:00+02:00",
  "2030-01-31 10:00",
  "Thu, 31 Jan 2030 10:00:00 GMT",
  1896084000,
  1896084000000,
]) {
  const at = body({ at: time });
  passes(`${time} is ten o'clock`, [
    at,
    'Assert jsonpath "$.at" is within "1ms" of "2030-01-31T05:00:00-0500"',
    'Assert jsonpath "$.at" is between "2030-01-31" and "2030-02-01"',
    'Assert jsonpath "$.at" is within "90 days" of "2030-04-01"',
  ]);
  fails(
    `${time} is not before itself`,
    [at, 'Assert jsonpath "$.at" is before "2030-01-31T10:00:00Z"'],
    "In UTC that is 2030-01-31T10:00:00.000Z",
  );
}
for (const [value, check, says] of [
  ["2030-02-30", 'is after "2020-01-01"', "which is not a time"],
  [7, 'is before "now"', "which is not a time"],
  ["2025-01-01", 'is after "2030"', '"2030" is not a time'],
  ["2025-01-01", 'is between "2024-01-01" and "2030-13-01"', "is not a time"],
  [5, 'is between "9" and "1"', "lower bound first"],
  [0.31, 'is within "0.1" of "0.2"', "a number within 0.1 of 0.2"],
  [null, "is not empty", "is null"],
  [null, "is empty", "is null"],
  [0, "is false", "but false was expected"],
  ["null", "is null", 'the text "null"'],
  [5, 'has format "email"', "does not have the format"],
  ["x", 'has format "password"', "is not a format"],
  [{ id: 1 }, '= "{\\"id\\": 2}" ignoring "$.*"', "nothing to compare"],
] as const)
  fails(`${JSON.stringify(value)} ${check} fails`, [body({ v: value }), `Assert jsonpath "$.v" ${check}`], says);
passes("within does not round", [body({ v: 0.8 }), 'Assert jsonpath "$.v" is within "0.1" of "0.7"']);
passes("a response time takes durations", [
  reply({}),
  'Assert response time is less than "2 minutes"',
  'Assert response time is between "0" and "1h"',
]);
passes("XML can be compared in part", [
  body("<a><id>1</id><b/></a>"),
  'Assert body = "<a><id>2</id><b/></a>" ignoring "//id"',
  'Assert xpath "/a/b" is empty',
  'Assert xpath "/a" is not empty',
]);
fails("a file is compared by its bytes", [body("one\n"), 'Assert body equals file "a.txt"'], "only in line ends");

// Subjects
passes("the address, the method and a cookie's attributes", [
  'Request "GET" "/away"',
  `Assert url is "${server.url}/reply?there"`,
  'Assert method is "GET"',
  'Assert cookie "a" attribute "httponly" exists',
  'Assert cookie "a" attribute "Expires" is after "now"',
]);
fails("an address can differ", ['Request "GET" "/away"', 'Assert url ends with "/away"'], "The address is");
fails(
  "a missing cookie has no attributes",
  [reply({}), 'Assert cookie "b" attribute "Secure" does not exist'],
  "The cookie b was not found",
);
fails("an opaque token has no claims", ['Assert claim "$.admin" of "opaque" does not exist'], "is not a JWT");
const lines = (text: string, type = "application/x-ndjson") => reply({ type, body: text });
passes("JSON lines are a list", [
  lines('{"id":1}\r\n\r\n{"id":2}\n'),
  'Assert jsonpath "$[*].id" is sorted',
  'Assert body has length "2"',
  lines('{"id":1}\n{"id":2}', "application/json"),
  'Assert jsonpath "$[1].id" is "2"',
  lines('{"id":1}\n'),
  'Assert jsonpath "$[0].id" is "1"',
  'Assert jsonpath "$.id" is "1"',
]);
fails(
  "a cut line is not dropped",
  [lines('{"id":1}\n{"id":'), 'Assert jsonpath "$[1]" does not exist'],
  "not valid JSON",
);
passes(
  "any subject can be printed",
  [reply({ body: '{"id":7}' }), 'Print jsonpath "$.id"', 'Print header "Set-Cookie"', "Print url", "Print response"],
  "$.id: 7",
  "The address: http",
  "< 200 OK",
  without("HttpOnly"),
);
passes("a value can be saved for the spec", [
  body({ id: 7 }),
  'Save jsonpath "$.id" as "kept" in spec',
  'Save jsonpath "$.id" as "brief" in scenario',
]);
passes("and later scenarios see only that one", ['Assert value "${kept}-${brief:-none}" is "7-none"']);

test.run();
