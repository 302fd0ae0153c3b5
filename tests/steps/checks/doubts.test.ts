import { test } from "uvu";
import { cases, q, without } from "../../http/cases.js";
import { serve } from "../../support/server.js";

const answer =
  (status, type, text, headers = {}) =>
  (_, response) =>
    void response.writeHead(status, { "Content-Type": type, ...headers }).end(text);
const user = {
  _id: 1,
  ip: "::1",
  title: "Dr",
  isAdmin: true,
  password_set: true,
  line1: "a",
  state: "inactive",
  role: "ADMIN",
  errors: [],
  salary: "12.50",
  paid: "true",
  ref: "null",
  blank: " ",
  tags: ["a"],
  states: ["inactive", "active"],
  note: "An Exception came",
  owner: { name: "Bo", ssn: "1" },
  code: 1404,
  sum: "105.00",
  none: null,
  pwdHash: "abcdefgh1",
  data: { bonus: 1, user: { token: "abcdefgh" } },
  items: [
    { id: 1, active: true, role: "user" },
    { id: 1, active: false, role: "Admin", hidden: 1 },
  ],
};
const { url } = await serve({
  "/user": answer(200, "application/json; charset=utf-8", JSON.stringify(user), {
    "X-Powered-By": "x",
    "Cache-Control": "public, max-age=60",
    "Set-Cookie": "sid=1; Domain=127.0.0.1",
  }),
  "/xml": answer(200, "text/xml", '<a><Fault Code="1"/><errors/><b>&amp;<![CDATA[ & ]]><!-- & --></b></a>'),
  "/bad-xml": answer(200, "text/xml", "<a>fish & chips</a>"),
  "/html": answer(200, "text/html", "<p>fish & chips</p>"),
  "/404": answer(404, "application/json", "{}"),
  "/500": answer(500, "application/json", "{}"),
  "/graphql": answer(200, "application/json", '{"data": {}, "errors": [{"message": "No"}]}'),
  "/silent": answer(200, "text/event-stream", ""),
  "/failing": answer(200, "text/event-stream", "data: 1\n\nevent: error\ndata: 2\n\n"),
  "/events": answer(200, "text/event-stream", 'data: {"n": 2}\n\ndata: {"n": 1.50}\n\n'),
});
const { passes } = cases({ properties: { base_url: url, timeout: "20s" } });

const get = (path) => `Request "GET" "${path}"`;
const on = (path, ...checks) => [get(path), ...checks.map((check) => `Assert ${check}`)];
const warns = (steps, ...expected) => passes(`warns: ${steps.join(", ")}`, steps, "warning: ", ...expected);
const sound = (steps) => passes(`is sound: ${steps.join(", ")}`, steps, without("warning"));
const absent = (path) => `jsonpath "${path}" does not exist`;

for (const [check, ...expected] of [
  [absent("$.titel"), "nearly titel", '"$.title" does not exist', "$['titel']"],
  [absent("$.is_admin"), "$.isAdmin"],
  [absent("$.error"), "$.errors"],
  [absent("$.salery"), "$.salary"],
  [absent("$..hiden"), '"$..hidden"', "$..['hiden']"],
  [absent("$.bonus"), "$.data.bonus"],
  [absent("$.token"), "$.data.user.token"],
  [absent("$.items[?@.activ == false]"), "@.active == false"],
  [absent("$.items[?@.id == '1']"), "its type", "@.id == 1]"],
  [absent("$.items[?@.role == 'admin']"), "letter case", "'Admin'"],
  [absent("$.items[?@.id < '5']"), "@.id < 5]"],
  ['no jsonpath "$.items[*].hiden" exists', "$.items[*].hidden"],
  ['header "X-PoweredBy" does not exist', 'header "X-Powered-By"'],
  ['cookie "SID" does not exist', 'cookie "sid"'],
  ['cookie "sid" attribute "Domian" does not exist', 'cookie "sid" attribute "Domain"'],
  ['jsonpath "$.role" is not "admin"', 'is not "admin" ignoring case'],
  ['no jsonpath "$.items[*].role" is "admin"', 'no jsonpath "$.items[*].role" is "admin" ignoring case'],
  ['jsonpath "$.role" is not one of "root, admin"', "ignoring case"],
  [`jsonpath "$.role" is not "'ADMIN'"`, 'is not "ADMIN"'],
  ['jsonpath "$.role" is not "ADMIN or ROOT"', 'is not one of "ADMIN, ROOT"'],
  ['jsonpath "$.salary" is not "12.5"', 'is not "12.50"'],
  ['header "Content-Type" is not "application/json"', "does not contain"],
  ['jsonpath "$.tags" is not "a"', 'Assert no jsonpath "$.tags" is "a"'],
  ['no jsonpath "$.items" is "user"', "an object"],
  ['jsonpath "$.paid" != "true"', 'is not "true"'],
  ['jsonpath "$.ref" is not null', 'is not "null"'],
  ['body does not contain "exception"', "ignoring case"],
  [`body does not contain ${q('"isAdmin": true')}`, "other spacing"],
  ['body does not contain "Exception|Trace"', "does not match"],
  ['body does not contain "An*came"', "An.*came"],
  ['jsonpath "$.state" contains "active"', '"inactive"'],
  ['jsonpath "$.state" matches "active"', '"inactive"'],
  ['jsonpath "$.state" matches "[0-9]*"', "any text"],
  ['jsonpath "$.state" matches "[paid|sent]"', "(paid|sent)"],
  ['jsonpath "$.blank" is not empty', "white space"],
  ['jsonpath "$.errors[*]" exists ">=0"', "cannot fail"],
  ['jsonpath "$.errors" exists ">0"', "has length"],
  ['jsonpath "$.items" has no duplicates', "$.items[*].id"],
  ['value "$.role" is not empty', 'jsonpath "$.role"'],
  ['value "role" is not "ADMIN"', 'jsonpath "$.role"'],
  [`jsonpath "$.items" matches schema ${q({ required: ["email"] })}`, "Assert every"],
  [
    `body matches schema ${q({ properties: { items: { items: { properties: { Role: false } } } } })}`,
    "$.items[*] has role",
  ],
])
  warns(on("/user", check), ...expected);

sound(
  on(
    "/user",
    ...["$.id", "$.password", "$.line2", "$.stage", "$.date", "$.name", "$..secret", "$.items[2]"].map(absent),
    ...["$['titel']", "$..['hiden']", "$['token']", "$.items[?@.id == 2]", "$.items[?@.deleted == true]"].map(absent),
    absent("$.items[?@.id == 1 && @.role == 'root']"),
    'no jsonpath "$.items[*].password" exists',
    'header "Server" does not exist',
    'cookie "sid" attribute "Expires" does not exist',
    'jsonpath "$.role" != "admin"',
    'jsonpath "$.state" is not "active"',
    'jsonpath "$.owner" is not "null"',
    'jsonpath "$.tags" is not "[]"',
    'body does not contain "ERRORS"',
    'body does not contain "except"',
    'body does not match "exception"',
    'jsonpath "$.state" contains "inactive"',
    'some jsonpath "$.states" contains "active"',
    'jsonpath "$.state" matches "^[a-z]*$"',
    'jsonpath "$.items[*]" has no duplicates',
    `body matches schema ${q({ properties: { error: false, id: false, title: { type: "string" } } })}`,
  ),
);

const saved = [get("/user"), 'Save jsonpath "$.role" as "old" in scenario'];
warns([...saved, 'Assert jsonpath "$.role" is not "old"'], 'is not "${old}"');
warns([...saved, 'Assert value "old" is not "ADMIN"'], 'value "${old}"');

warns(on("/xml", 'xpath "//s:fault" does not exist'), '"//Fault"');
warns(on("/xml", 'xpath "/a/Fault/@code" does not exist'), "/a/Fault/@Code");
warns(on("/bad-xml", 'xpath "/a" exists'), "not well-formed");
sound(on("/xml", 'xpath "//error" does not exist', `xpath "//*[local-name()='fault']" does not exist`));
sound(on("/html", 'xpath "//p" exists'));

warns(on("/404", 'body does not contain "password"', absent("$.password")), "only for what must not be there");
warns([get("/500"), ...on("/user", 'status "200"')], "500, and no step checks it");
warns([...on("/user", 'status "200"'), get("/404")], "404, and no step checks it");
sound(on("/404", absent("$.stack"), 'status "404"'));
sound([get("/404"), ...on("/user", 'status "200"'), 'Request "DELETE" "/404"']);
const query = ['With GraphQL query "{ me }"', 'Request "POST" "/graphql"', 'Assert status "200"'];
warns(query, "lists errors");
sound([...query, 'Assert jsonpath "$.errors[0].message" is "No"']);

warns(on("/user", 'jsonpath "$.code" contains "404"'), "only some digits");
warns(on("/user", 'regex "exception" does not exist'), "(?i)exception");
warns(on("/user", absent("$.ssn")), "$.owner.ssn");
sound(
  on("/user", 'jsonpath "$.code" contains "14"', 'regex "(exception)" does not exist', 'regex "TITLE" does not exist'),
);

warns(on("/user", 'jsonpath "$.items[*].hidden" exists'), "$.items[0].hidden is missing", "Assert every");
warns(on("/user", `body matches schema ${q('{"id": "integer"}')}`), "no keyword that checks");
warns(on("/graphql", absent("$.data.errors")), '"$.errors" does not exist');
warns(on("/user", 'body does not contain "Exception, stacktrace, SQL"'), "Exception|stacktrace|SQL");
warns(on("/user", 'header "Cache-Control" is not "public"'), 'does not contain "public"');
warns(on("/user", 'jsonpath "$.sum" contains "5.00"'), "only some digits");
warns(on("/user", 'jsonpath "$.none" is not ""'), "is not empty");
warns(on("/user", absent("$.pwd")), "$.pwdHash");
warns(on("/500", 'status is not "200"'), "a fault of the server");
warns(['Simulate response body: "It is inactive."', 'Assert body contains "active"'], "Assert body matches");
warns(['Open stream "GET" "/failing"', "Receive all messages", 'Assert body does not contain "error"'], "event error");
sound(on("/404", 'status is not "200"'));
sound(
  on("/user", 'jsonpath "$.items[*].hidden" exists "1"', 'body does not contain "Dr, Bo"', 'jsonpath "$.none" != ""'),
);

const silent = ['Open stream "GET" "/silent"', "Receive all messages"];
warns([...silent, 'Assert body does not contain "error"'], "No message came");
warns([...silent, `Assert ${absent("$..error")}`], "No message came");
sound([...silent, "Assert body is empty", `Assert ${absent("$[0]")}`]);
sound([
  'Open stream "GET" "/events"',
  'Receive message where "$.n" is "1.5"',
  'Assert jsonpath "$.n" is less than "2"',
]);

const call = on("${mock[m]}/a", 'status "503"');
const twice = ['Start mock "m"', 'Mock "m" answers "GET" "/a" with "503" for the next "2" requests', ...call];
warns(twice, "for 2 requests, but got only 1 request");
sound([...twice, ...call]);

test.run();
