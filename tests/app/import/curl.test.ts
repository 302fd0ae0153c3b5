import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, project, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

const server = await serve({ "/gone": (_, response) => void response.writeHead(404).end() });
const order = `curl '${server.url}/orders?x=1' -H 'Authorization: Bearer abc123456' -H 'Content-Type: application/json' --data-raw '{"note":"\${not}"}'`;

test.before.each(() => void server.requests.splice(0));

test("a printed spec holds the whole request", async () => {
  const outcome = await project().run("import curl -", { stdin: order });
  ends(outcome, 0);
  assert.is(
    outcome.output,
    `# POST /orders

## POST /orders

* Use bearer token "abc123456"
* With JSON body
  """
  {"note":"$\${not}"}
  """
* Request "POST" "${server.url}/orders?x=1"
* Assert status is less than "400"
`,
  );
});

test("a project has the address and the credentials in its properties", async () => {
  const folder = project({ "order.txt": Buffer.from(`\ufeff${order.replace(" -H", " \\\r\n -H")}`, "utf16le") });
  const outcome = await folder.run("import curl order.txt --out new");
  ends(outcome, 0, "Created   new/specs/order.spec", "specrun new/specs/");
  lacks(outcome, "abc123456");
  assert.is(folder.read("new/env/default/order.properties"), `base_url = ${server.url}\napi_token = abc123456\n`);
  assert.match(folder.read("new/specs/order.spec"), '* Request "POST" "/orders?x=1"');
  ends(await folder.run("new/specs/"), 0, totals(1, 0));
  const [{ body, headers }] = server.requests;
  assert.equal([body, headers.authorization], ['{"note":"${not}"}', "Bearer abc123456"]);
});

test("a second import keeps what the user changed", async () => {
  const folder = project();
  const again = () => folder.run("import curl - --out .", { stdin: order });
  await again();
  ends(await again(), 0, "Unchanged specs/post-orders.spec");
  folder.write("specs/post-orders.spec", "mine");
  folder.write("env/default/post-orders.properties", "base_url = mine");
  ends(await again(), 0, "Kept      specs/post-orders.spec", "does not set api_token");
  assert.equal(
    [folder.read("specs/post-orders.spec"), folder.read("env/default/post-orders.properties")],
    ["mine", "base_url = mine"],
  );
});

for (const properties of ["env/default/default.properties", "env/local.properties"]) {
  test(`an import beside ${properties} leaves the other specs as they were`, async () => {
    const other = await serve();
    const folder = project({
      [properties]: `base_url = ${other.url}\napi_token = theirs\nheader.X-API-Key = private`,
      "specs/old.spec": '# Old\n## Old\n* Request "GET" "/${api_token}"\n',
    });
    ends(await folder.run("import curl - --out .", { stdin: order }), 0);
    ends(await folder.run(), 0, totals(2, 0));
    assert.equal([other.sent(), server.sent()], [["GET /theirs"], ["POST /orders"]]);
    const [{ headers }] = server.requests;
    assert.equal([headers.authorization, headers["x-api-key"]], ["Bearer abc123456", undefined]);
  });
}

test("what cannot be converted is listed, fails and is not sent, and the rest works", async () => {
  const at = server.url;
  const cases = [
    [`curl --aws-sigv4 aws:amz ${at}/no`, "flag --aws-sigv4"],
    [`curl --made-up value ${at}/no`, "flag --made-up"],
    [`curl ${at}/no -H "X: $(cat hidden123)"`, "worked out by the shell"],
    [`curl '${at}/no/[1-3]'`, "list of several URLs"],
    [`curl ${at}/no -d @missing.txt`, "missing.txt, which could not be read"],
    [`echo a | curl ${at}/no -d @-`, "standard input"],
    [`curl ${at}/no -u ann`, "asks for the password"],
    [`curl ${at}/no -b cookies.txt`, "cookies in cookies.txt"],
    [`curl ${at}/no -H 'Accept:'`, "leaves out the header accept"],
    [`curl ${at}/no -d $'\\xff'`, "bytes that are not text"],
    [`curl ${at}/no -d a -F b=c`, "more than one of"],
    [`curl ${at}/no -H`, "-H has no value"],
    ["curl -I", "has no URL"],
  ];
  const lines = [...cases.map(([command]) => command), `$ curl ${at}/yes | jq .`, `curl ${at}/yes`, `curl ${at}/gone`];
  const folder = project({ "all.sh": [...lines, `curl ${at}/no`, "  -H 'A: b'", `curl '${at}/no`].join("\n") });
  const outcome = await folder.run("import curl all.sh --out .");
  ends(outcome, 0, "15 things could not be converted", "Line 18 is not joined", "all.sh:19:1: warning: A quote (')");
  for (const [line, [, message]] of cases.entries())
    assert.ok(
      outcome.stderr.split("\n").some((each) => each.startsWith(`all.sh:${line + 1}:`) && each.includes(message)),
      message,
    );
  lacks(outcome, "hidden123");
  assert.match(folder.read("specs/all.spec"), "## GET /yes (2)");
  ends(await folder.run("check"), 0);
  ends(await folder.run(), 1, totals(2, 16), "To do: curl's flag --aws-sigv4 was not converted", "404");
  assert.equal(server.sent(), ["GET /yes", "GET /yes", "GET /gone"]);
});

test("Digest and AWS sign-ins are converted, from curl and from Postman", async () => {
  const guarded = await serve({
    "/digest": ({ headers }, response) =>
      void response
        .writeHead(headers.authorization ? 200 : 401, { "WWW-Authenticate": 'Digest realm="r", nonce="n"' })
        .end(),
  });
  const item = (path, type, values) => ({
    name: type,
    request: {
      url: guarded.url + path,
      auth: { type, [type]: Object.entries(values).map(([key, value]) => ({ key, value })) },
    },
  });
  const sources = {
    curl: `curl --digest -u ann:violet1 ${guarded.url}/digest
      curl --aws-sigv4 aws:amz:eu-west-1:s3 -u KEY1:violet2 ${guarded.url}/aws`,
    postman: JSON.stringify({
      info: { name: "Sign-ins" },
      item: [
        item("/digest", "digest", { username: "ann", password: "violet1" }),
        item("/aws", "awsv4", { accessKey: "KEY1", secretKey: "violet2", service: "s3", region: "eu-west-1" }),
      ],
    }),
  };
  for (const [kind, stdin] of Object.entries(sources)) {
    const folder = project();
    ends(await folder.run(`import ${kind} - --out .`, { stdin }), 0);
    ends(await folder.run(), 0, totals(2, 0));
    const [first, digest, aws] = guarded.requests.splice(0).map(({ headers }) => headers.authorization);
    assert.is(first, undefined);
    assert.match(digest, /^Digest username="ann"/);
    assert.match(aws, /^AWS4-HMAC-SHA256 Credential=KEY1\/\d{8}\/eu-west-1\/s3\//);
  }
});

test("a file outside the working folder is named, and not copied", async () => {
  const folder = project({ "outside.txt": "private", "work/near.txt": "near" });
  const stdin = `curl ${server.url} -F a=@near.txt -F b=@../outside.txt`;
  ends(await folder.run("import curl - --out new", { stdin, cwd: "work" }), 0, "../outside.txt is not in the project");
  assert.equal(
    [folder.has("work/new/resources/near.txt"), folder.has("work/new/resources/outside.txt")],
    [true, false],
  );
  ends(await folder.run("new/specs/", { cwd: "work" }), 1, "resources/outside.txt");
});

test("bad usage and bad input exit 2, and write nothing", async () => {
  const folder = project({ "a.zip": "PK\x03\x04", "ok.txt": order, taken: "" });
  for (const [args, stdin, message] of [
    ["import", "", "Say what to import"],
    ["import crul -", "", "curl"],
    ["import curl", "", "takes one file"],
    ["import curl nothing.txt", "", "nothing.txt"],
    ["import curl a.zip", "", "zip file"],
    ["import curl - -e env.json", "", "only for import postman"],
    ["import curl - --out new", "", "There is no curl command"],
    ["import curl - --out new", "Invoke-WebRequest -Uri x", "Copy as cURL"],
    ["import curl - --out new", "\ncurl 'http://a", "stdin:2:1: error: A quote"],
    ["import curl ok.txt --out taken", "", "Cannot write taken/"],
  ])
    ends(await folder.run(args, { stdin }), 2, message);
  assert.not.ok(folder.has("new"));
});

test.run();
