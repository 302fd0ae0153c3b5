import { test } from "uvu";
import * as assert from "uvu/assert";
import { ExtensionClient, edited, stopServers } from "../../support/extension-client.js";
import { ends, project, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

const PASSWORD = ' a "b" #c \\n ${d} ';
const KNOWN = [`Basic ${btoa(`a"nn:${PASSWORD}`)}`, "Bearer tok-123456"];
const server = await serve({
  "/me": ({ headers }, response) => void response.writeHead(KNOWN.includes(headers.authorization) ? 200 : 401).end(),
  "/book": () => ({ title: "Salt" }),
});
const A = "specs/a.spec";
const shop = project({
  "env/default/default.properties": `base_url = ${server.url}\nsession_properties = none\n`,
  ".env": "password=another-one",
  [A]: "",
});
let editor: ExtensionClient;
test.before(async () => {
  editor = await ExtensionClient.start(shop.dir);
});
test.after(stopServers);

function write(...steps: string[]) {
  shop.write(A, spec(...steps));
  editor.lsp.open(A);
}
const runTo = (line: number) => editor.run({ uri: editor.lsp.uri(A), line });
const view = (ref) => editor.lsp.request("specrun/response", ref);

test("a failure leads to the response that it is about, and is shown with it", async () => {
  write('Request "GET" "/book"', 'Assert jsonpath "$.title" is "Silk"', 'Request "GET" "/me"');
  const { label, failures } = await view((await editor.run(["A"])).failure);
  assert.is(label, `GET ${server.url}/book`);
  assert.match(failures.join(), /^Line 4: \$\.title is "Salt", but "Silk" was expected/);
});

test("a failure before the request is shown in its place, and once mended its cross goes", async () => {
  write('Use bearer token "${missing_token}"', 'Request "GET" "/book"');
  const { outcome, failures } = await view((await runTo(3)).response);
  assert.is(outcome, "Failed");
  assert.match(failures.join(), /^Line 3: \$\{missing_token\} has no value\n.*\.env/);
  write('Request "GET" "/book"');
  const mended = await runTo(2);
  assert.match(mended.verdicts.join(), /^skipped /);
  assert.equal([mended.failure, (await view(mended.response)).failures], [undefined, []]);
});

test("signing in keeps the secret out of the spec and of git, and changes no value that is there", async () => {
  const signIn = async (credentials) => {
    write('Request "GET" "/me"', 'Assert status "200"');
    const { response } = await runTo(2);
    assert.ok((await view(response)).wantsSignIn);
    const { edits, request } = await editor.lsp.request("specrun/signIn", { ...response, ...credentials });
    for (const edit of edits) {
      const name = [A, ".env", ".gitignore"].find((each) => editor.lsp.uri(each) === edit.uri);
      shop.write(name, edited(shop.has(name) ? shop.read(name) : "", edit));
    }
    assert.match(shop.read(A).split("\n")[request.line], "* Request");
    ends(await shop.run(A), 0, totals(1, 0));
    return shop.read(A).split("\n")[2];
  };
  const basic = '* Use basic authentication "a\\"nn": "${password_2}"';
  assert.is(await signIn({ user: 'a"nn', secret: PASSWORD }), basic);
  assert.is(await signIn({ secret: "tok-123456" }), '* Use bearer token "${api_token}"');
  assert.is(await signIn({ secret: "tok-123456" }), '* Use bearer token "${api_token}"');
  assert.match(shop.read(".env"), /^password=another-one\npassword_2=".*"\napi_token=tok-123456$/);
  assert.is(shop.read(".gitignore"), ".env\n");
});

test("a request that had credentials is offered no second sign-in", async () => {
  write('Use bearer token "wrong"', 'Request "GET" "/me"');
  const { status, wantsSignIn } = await view((await runTo(3)).response);
  assert.equal([status, wantsSignIn], [401, false]);
});

test("the steps that sign in are found by that name", async () => {
  for (const typed of ["sign in", "Login"]) {
    const { items } = await editor.lsp.askAt("completion", A, `${spec()}* ${typed}‸`);
    const found = items.filter(({ filterText }) => filterText === typed).map(({ label }) => label);
    assert.equal(found.sort(), ["Use basic authentication <user>: <password>", "Use bearer token <token>"]);
  }
});

test.run();
