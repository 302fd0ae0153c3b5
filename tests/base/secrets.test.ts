import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isSecretName, MASK, Secrets } from "../../src/base/secrets/secrets.js";
import { body, cases, q, set, without } from "../http/cases.js";
import { fuzz } from "../support/fuzz.js";
import { serve } from "../support/server.js";

const PASSWORD = 'Zq7 "é/&<+>Wx9';
const server = await serve({
  "/cookie": (_, response) => void response.writeHead(200, { "Set-Cookie": "id=crumb" }).end(),
  "/token": () => ({ access_token: "fetched-Zq7" }),
  "/at": ({ query }, response) => void response.end(`${".".repeat(Number(query.n))}${PASSWORD}${".".repeat(100_000)}`),
});
const { passes, fails } = cases({
  args: "-v",
  env: { SHELL_TOKEN: "shell-Zq7" },
  properties: {
    base_url: server.url,
    db_password: PASSWORD,
    mask_secrets: "pin, later",
    pin: "k3y",
    short_token: "short",
    token_url: "visible-url",
    "client.a.proxy": "http://ann:proxy-Zq7@proxy.invalid",
  },
});
const hidden = without(/Zq7|Wx9/, btoa("Zq7"));

passes(
  "a secret is masked as it is and encoded",
  ['Print "${db_password} !{urlencode:${db_password}} !{json:${db_password}} !{base64:${db_password}}"'],
  `${MASK} ${MASK} "${MASK}" ${MASK}`,
);
passes(
  "mask_secrets masks short values, and those stored later",
  ['Store "later" = "v4l" in scenario', 'Print "[${pin} ${later} ${SHELL_TOKEN}]"'],
  `[${MASK} ${MASK} ${MASK}]`,
);
passes("short values and addresses are shown", ['Print "[${short_token} ${token_url}]"'], "[short visible-url]");
passes(
  "a saved token is masked",
  [body({ t: "saved-Zq7" }), 'Save jsonpath "t" as "access_token"', "Print body"],
  hidden,
);
passes(
  "Print placeholders masks secrets, and passwords in addresses",
  ["Print placeholders"],
  `db_password = ${MASK}`,
  `//ann:${MASK}@`,
  hidden,
);
passes(
  "masking changes nothing that is sent or compared",
  [
    set({ report_request: true, report_response: true }),
    'With query "q": "${db_password}"',
    'With form field "f": "${db_password}"',
    'Use basic authentication "ann": "${db_password}"',
    'Request "POST" "/sent"',
    'Assert jsonpath "query.q" is "${db_password}"',
    "Print curl",
    'Print "${_response}"',
  ],
  hidden,
  without(Buffer.from(`ann:${PASSWORD}`).toString("base64").slice(4, -4)),
  () => assert.is(server.requests.find(({ path }) => path === "/sent")?.query.q, PASSWORD),
);
fails("the mask is not the value", [`Assert value "\${pin}" is "${MASK}"`]);
passes(
  "credential headers are masked where headers are listed",
  [
    'Request "GET" "/cookie"',
    'Store "who" = "!{base64decode:b3du}" in scenario',
    'With header "Authorization": "${who}"',
    'Request "GET" "/cookie"',
    "Print headers",
    "Print curl",
  ],
  `Authorization: ${MASK}`,
  `Set-Cookie: ${MASK}`,
  without("crumb", ": own"),
);
fails(
  "a fetched token is masked in a failure",
  [
    set({ "auth.type": "oauth2", "auth.token_url": "/token", "auth.client_id": "a", "auth.client_secret": "s-Zq7" }),
    'Request "GET" "/echo"',
    'Assert jsonpath "headers" = "{}"',
  ],
  `Bearer ${MASK}`,
  hidden,
);
fails(
  "a diff is masked",
  [`Simulate response body: ${q('{"a": !{json:${db_password}}}')}`, `Assert body = ${q({ a: 1 })}`],
  hidden,
);
fails("a fault in JSON quotes no piece of a secret", ['With JSON body "{${db_password}"'], hidden);
for (const cut of [280, 290, 800, 2048, 2048 + 8192, 65_536]) {
  fails(
    `a secret across the cut at ${cut} is masked`,
    [`Request "GET" "/at?n=${cut - 5}"`, "Print body", 'Assert body is "other"'],
    hidden,
  );
}

test("names that make a secret", () => {
  assert.equal(
    [
      "PASSWORD",
      "my_secret",
      "authToken",
      "x-api-key",
      "token_url",
      "token_header",
      "token_refresh_window",
      "catalog_token_origins",
      "user",
    ].filter(isSecretName),
    ["PASSWORD", "my_secret", "authToken", "x-api-key"],
  );
});

const secret = fc
  .string({ unit: fc.constantFrom(..."aZ7 \"'\\/&<>+=%~*!é日😀"), minLength: 6 })
  .map((text) => `S${text}E`);
const knowing = (...values: string[]) => {
  const secrets = new Secrets();
  for (const value of values) secrets.add(value);
  return secrets;
};

test("every usual encoding of a secret is masked", () => {
  const json = (text: string) => JSON.stringify(text).slice(1, -1);
  const form = (text: string) => new URLSearchParams({ a: text }).toString().slice(2);
  const encoders = [
    String,
    encodeURIComponent,
    form,
    json,
    (text: string) => json(json(text)),
    (text: string) => form(json(text)),
    (text: string) => encodeURIComponent(encodeURIComponent(text)),
    (text: string) => encodeURI(text),
    (text: string) => json(text).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`),
    (text: string) =>
      text.replace(/[&<>"']/g, (char) => `&${{ "&": "amp", "<": "lt", ">": "gt", '"': "#34", "'": "#39" }[char]};`),
    (text: string) => Buffer.from(text).toString("base64"),
    (text: string) => Buffer.from(text).toString("base64url"),
  ];
  fc.assert(
    fc.property(secret, (value) => {
      const secrets = knowing(value);
      for (const encode of encoders)
        assert.is(secrets.mask(`(${encode(value)})`), `(${MASK})`, `${encode}: ${encode(value)}`);
    }),
    fuzz,
  );
});

test("a secret inside longer Base64 is masked at any offset", () => {
  fc.assert(
    fc.property(secret, fc.nat(5), (value, before) => {
      const masked = knowing(value).mask(Buffer.from(`${"u".repeat(before)}${value}zzz`).toString("base64"));
      assert.ok(masked.replace(MASK, "").length <= Math.ceil((before * 4) / 3) + 8, masked);
    }),
    fuzz,
  );
});

test("no cut shows a piece of a secret, however many are known", () => {
  fc.assert(
    fc.property(fc.array(secret, { minLength: 1, maxLength: 3 }), fc.nat(60), fc.nat(60), (values, from, length) => {
      const part = knowing(...values).maskPart(`..${values.join("..")}..`, from, from + length);
      assert.match(part.replaceAll(MASK, ""), /^\.*$/);
    }),
    fuzz,
  );
});

test.run();
