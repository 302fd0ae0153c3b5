import { randomBytes } from "node:crypto";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { isSecretName, NAME_STEMS, suggestsSecret } from "../../src/base/secrets/names.js";
import { MASK, Secrets } from "../../src/base/secrets/secrets.js";
import { fuzz } from "../support/fuzz.js";

const words = (text: string) => text.trim().split(/\s+/);
const SECRET = words(`pwd user_pwd passwd ADMIN_PASS passphrase password_confirmation user[password] X-Auth X-Auth-Key
  Authorization refresh_token idToken tokens AWS_SECRET_ACCESS_KEY AccessKeyId Ocp-Apim-Subscription-Key apikey
  private_key credentials Cookie JSESSIONID session_id jwt sig X-Amz-Signature client.a.auth.token cert_passphrase`);
const READABLE = words(`token_type tokenType token_count total_tokens next_page_token NextToken continuationToken
  token_endpoint access_token_expires_at password_policy author authority auth_time auth_provider WWW-Authenticate passwordLastUsed
  passenger pass_rate bypass secretary tokenizer key keyword Idempotency-Key signature auth.type auth.username
  auth.region auth.client_authentication auth.field.audience client.tokens.timeout session_properties`);

test("names that make a secret, and names that only speak of one", () => {
  assert.equal([...SECRET, ...READABLE].filter(isSecretName), SECRET);
  assert.equal(SECRET.filter(suggestsSecret), SECRET, "what is masked is also kept from other origins");
  for (const name of SECRET) assert.match(name, new RegExp(NAME_STEMS, "i"));
});

/** `§` stands for the secret. */
const PLACES = [
  '{"a": 1, "refresh_token": "§", "token_type": "Bearer"}',
  '{"user": {"Password" :\n "§"}}',
  '{"api key": "§"}',
  '{"tokens": ["§", "§"], "next": "page-two"}',
  '{"token": {"type": "personal", "value": "§"}, "name": "annabel"}',
  '{"tokens": [{"name": "laptop-key", "sha1": "§"}]}',
  '[{"name": "password", "value": "§"}, {"name": "city", "value": "Bergen"}]',
  '{"Authorization": "Bearer §"}',
  '{"link": "https://x.test/reset?token=§&lang=norsk"}',
  '{"database": "postgres://ann:§@db/shop"}',
  '{"password": "§',
  "{password: §, user: annabel}",
  "{'pwd': '§'}",
  "<login><user>annabel</user><pwd>§</pwd></login>",
  '<wsse:Password Type="text">\n  §\n</wsse:Password>',
  "<secret><![CDATA[§]]></secret>",
  '<login user="annabel" password="§"/>',
  "<credentials><user>annabel</user><key>§</key></credentials>",
  '<input value="§" type="hidden" name="csrf_token">',
  '<meta name="csrf-token" content="§">',
  '<entry key="api.secret">§</entry>',
  "user: annabel\npassword: § # the old one\n",
  "- token: '§'\n  city: Bergen\n",
  "private_key: |\n  §\n  §\ncity: Bergen\n",
  "tokens:\n- §\n- §\ncity: Bergen\n",
  "env:\n  - name: DB_PASSWORD\n    value: §\n",
  "db.password = §\ncity = Bergen\n",
  "user=annabel&password=§&city=Bergen",
  "user%5Bpassword%5D=§&city=Bergen",
  "https://x.test/back#access_token=§&token_type=bearer",
  '<https://x.test/items?page=2&api_key=§>; rel="next"',
  "Server=db;Uid=annabel;Pwd=§",
  '--b\r\nContent-Disposition: form-data; name="pwd"\r\n\r\n§\r\n--b--\r\n',
  'mutation { signIn(user: "annabel", password: "§") { id } }',
  '$.user.pwd is "§", but null was expected',
  'Use bearer token "§"',
  'Use basic authentication "annabel": "§"',
  'With header "Authorization: Bearer §"',
  "< X-Auth: §\n< Server: nginx",
];

test("a value is masked in its place however short, and nothing else is", () => {
  for (const place of PLACES)
    assert.is(new Secrets().maskData(place.replaceAll("§", "k9")), place.replaceAll("§", MASK));
});

test("a value that has been seen in its place is masked anywhere, also from escaped text", () => {
  const wrappings = [
    (text: string) => text,
    (text: string) => JSON.stringify({ body: text }),
    (text: string) => JSON.stringify({ body: JSON.stringify({ body: text }) }),
    (text: string) => `next=${encodeURIComponent(text)}`,
    (text: string) =>
      `<a>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;")}</a>`,
  ];
  const missed = PLACES.filter((place) => !place.endsWith('"§')).flatMap((place) =>
    wrappings
      .map((wrap) => wrap(`\n${place.replaceAll("§", "violet-kettle")}\n`))
      .filter((text) => {
        const secrets = new Secrets();
        secrets.learn(text);
        return secrets.mask("violet-kettle annabel Bergen") !== `${MASK} annabel Bergen`;
      }),
  );
  assert.equal(missed, []);
});

test("what is no secret stays readable", () => {
  for (const text of [
    '{"token_type": "Bearer", "token_count": 1234567, "next_page_token": "abcdefgh"}',
    '{"token": null, "secret": true, "has_password": 1, "auth": "Bearer", "password": ""}',
    '{"errors": {"password": ["This field is required."], "token": "has expired"}}',
    '{"password": {"type": "string", "format": "password"}}',
    '{"token": "{{token}}", "next": "/login?token=", "prompt": "Your password: ", "a": "b"}',
    '{"tokens": 42, "remainingTokens": 1234567}',
    "Bad token: try again later",
    "auth: the server did not answer",
    'Sign in with <password> as "ann"',
    'With header "Authorization": "Bearer ${token}"',
  ])
    assert.is(new Secrets().maskData(text), text);
});

test("a short or common value is not masked away from its name", () => {
  const secrets = new Secrets();
  secrets.learn('{"password": "password", "pwd": "200", "token": "Bearer", "secret": "string"}');
  secrets.add("1");
  const text = "The password is a string, Bearer 200 at 10:15";
  assert.is(secrets.mask(text), text);
  assert.is(secrets.mask("key=1&"), `key=${MASK}&`);
});

test("a long secret is one mask, also among many", () => {
  const secrets = new Secrets();
  const tokens = Array.from({ length: 60 }, (_, at) => randomBytes(30 + at * 7).toString("hex"));
  secrets.learn(JSON.stringify({ tokens }));
  assert.is(secrets.mask(tokens.join(" ")), tokens.map(() => MASK).join(" "));
});

test("names from mask_secrets count too", () => {
  const secrets = new Secrets();
  secrets.addName("iban");
  assert.is(secrets.maskData('{"iban": "NO93"}'), `{"iban": "${MASK}"}`);
});

test("any JSON string under a secret's name is masked, as written and as read", () => {
  const value = fc.string({ unit: fc.constantFrom(..."aZ7 \"'\\/&<>+=%:,{}[]\né😀"), minLength: 6 });
  fc.assert(
    fc.property(value, fc.jsonValue({ maxDepth: 2 }), (middle, other) => {
      const secret = `S${middle}E`;
      const secrets = new Secrets();
      secrets.learn(JSON.stringify({ other, password: secret }));
      assert.is(secrets.mask(`(${secret}) (${encodeURIComponent(secret)})`), `(${MASK}) (${MASK})`);
    }),
    fuzz,
  );
});

test("any text can be searched, and masking it again changes nothing that was hidden", () => {
  const piece = fc.constantFrom(
    ...words("token password name value < > </ { } [ ] \" ' : = , \\ % %3D & - | x1 <![CDATA["),
    " ",
    "\n",
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      const secrets = new Secrets();
      secrets.add("violet-kettle");
      const text = `${pieces.join("")}violet-kettle`;
      secrets.learn(text);
      assert.not.match(secrets.maskData(secrets.maskData(text)), "kettle");
    }),
    fuzz,
  );
});

test.run();
