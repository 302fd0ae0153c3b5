import { test } from "uvu";
import { serve } from "../support/server.js";
import { body, cases, q, set, without } from "./cases.js";

const server = await serve({ "/form": (request) => Object.fromEntries(new URLSearchParams(request.body)) });
const { passes, fails } = cases({
  files: { "t.txt": "from the file" },
  properties: {
    base_url: server.url,
    a_password: "hunter2#x",
    b_password: 'walnut3" x',
    c_password: "pepper4&salt5",
    d_password: "ginger6+%41",
    e_password: "cumin7&nutmeg8",
    "client.shop.header.Cookie": "sid=crumbs",
    "header.cookie": "k=v",
  },
});

passes("a # in an address gets a warning", ['Request "GET" "/a?b=c#d"'], "what follows a # is never sent");
passes("%23 gets none", ['Request "GET" "/a?b=c%23d"'], without("warning"));
for (const name of "abcd") {
  fails(
    `secret ${name} stays masked when it is typed into an address and echoed`,
    [`Request "GET" "/echo?p=\${${name}_password}"`, "Print body", 'Assert status "500"'],
    without(/hunter|walnut|pepper|salt|ginger/),
  );
}
passes(
  "and when it is typed into a form",
  ['With body "p=${e_password}"', 'Request "POST" "/form"', "Print body"],
  without(/cumin|nutmeg/),
);
passes("cookie settings are secrets", ["Print placeholders"], "header.Cookie = ********", without("crumbs", "k=v"));

const get = 'Request "GET" "/"';
fails("base_url in quotes", [set({ base_url: `"${server.url}"` }), get], "base_url is in quotes");
fails("base_url with a comment", [set({ base_url: `${server.url}/v2 # test` }), get], "base_url has a # comment");
fails("a proxy in quotes", [set({ proxy: `'${server.url}'` }), get], "proxy is in quotes");
for (const url of ["localhost:8080/a", "http:/example.com", "https//example.com"])
  fails(`${url} is not a path`, [`Request "GET" "${url}"`], "looks like a full address");
passes("a path may hold a colon", ['Request "GET" "users:search"', 'Assert jsonpath "url" is "/users:search"']);
passes(
  "a body that is not chunked has a length",
  ['With header "Transfer-Encoding": "identity"', 'With body "abc"', 'Request "POST" "/"', "Print headers"],
  /Request headers:.*Content-Length: 3.*Response headers:/s,
);
fails("a pattern has no index to pick by", [body("a a"), 'Save regex "a" as "a"'], "Make the pattern match only one");

const xml = body("<a><b/></a>");
for (const check of ['"count(//b) > 5" exists', '"count(//c)" exists ">=1"', '"string(//c)" exists'])
  fails(`xpath ${check}`, [xml, `Assert xpath ${check}`], "it is a calculation");
passes("a computed value that holds exists", [xml, 'Assert xpath "count(//b) = 1" exists']);

passes("POSIX classes", [
  'Assert value "ab-12" matches "^[[:alpha:]]+[[:punct:]][[:digit:]x]{2}$"',
  'Assert value "a]" does not match "^[^[:lower:]]"',
  'Assert value "[:a:]" matches "^\\[:a:]$"',
]);
for (const pattern of ["[[:alfa:]]", "[:alpha:]", "[]a]", "[a-z&&[^b]]", "a\\Kb"])
  fails(`the pattern ${pattern}`, [`Assert value "1" does not match ${q(pattern)}`], "not a valid regular expression");

const unordered = '{"b":"2","10":{"2":1.50,"1":[{"9":0,"__proto__":1}]},"3":"\\"4\\":"}';
passes("keys that are numbers keep their place", [
  body(unordered),
  'Save jsonpath "$" as "all"',
  `Assert value "\${all}" is ${q(unordered)}`,
  'Assert jsonpath "$.10.2" is "1.50"',
]);

fails("a value is no response", ['Assert value "1" is at least "2"'], "If the value is right, change the bound");
passes("a space may follow the < of a file", ["Print < file:t.txt>"], "from the file");

test.run();
