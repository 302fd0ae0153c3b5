import { execFile } from "node:child_process";
import { createServer } from "node:https";
import { promisify } from "node:util";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cases, q, set, table } from "../http/cases.js";
import type { Project } from "../support/project.js";
import { type Received, serve } from "../support/server.js";
import { certificates, echo, listen } from "./tls-parts.js";

const server = await serve({
  "/go": ({ query }, response) => void response.writeHead(302, { Location: `/echo?id=${query.next}` }).end(),
});
const { ca, server: pair, files } = certificates();
const mutual = `https://127.0.0.1:${await listen(createServer({ ...pair, ca: ca.cert, requestCert: true }, echo))}`;
const { passes } = cases({
  properties: { base_url: server.url },
  files: {
    ...files,
    'it\'s; "a",b.png': Buffer.from([0, 255, 10]),
    "line.json": '{"a": "it\'s \\\\"}\n',
    "nul.txt": "a\0'%\\é\n",
  },
});

async function inShell(shell: string, output: string, made: Project) {
  const [command = ""] = /(printf .*)?curl .*/.exec(output) ?? [];
  return (await promisify(execFile)(shell, ["-c", command], { cwd: made.dir, env: { PATH: process.env.PATH } })).stdout;
}

/** All of a request but what each client picks for itself. */
function essence({ method, url, headers: { connection, ...headers }, bytes }: Received) {
  const [, boundary] = /boundary=(.*)/.exec(headers["content-type"] ?? "") ?? [];
  const text = JSON.stringify(
    {
      method,
      url,
      headers: Object.entries({ ...headers, ...(boundary && { "content-length": "" }) }).sort(),
      body: bytes.toString("latin1"),
    },
    null,
    1,
  );
  return boundary ? text.replaceAll(boundary, "BOUNDARY") : text;
}

let count = 0;
function same(
  name: string,
  steps: (string | string[])[],
  method: string,
  url = "/echo?id=ID",
  shells = ["sh", "bash"],
) {
  const id = String(++count);
  passes(name, [...steps, `Request "${method}" ${q(url.replace("ID", id))}`, "Print curl"], async (output, made) => {
    for (const shell of shells) await inShell(shell, output, made);
    const [ours, ...curls] = server.requests.filter(({ query }) => query.id === id).map(essence);
    assert.equal(
      curls,
      shells.map(() => ours),
    );
    assert.not.ok(made.has("made"));
  });
}

const HOSTILE = '@\'; touch made; $(touch made) `touch made` "%s\\n" !! é日';
same(
  "a URL with what curl and shells would expand",
  [`With query "q": ${q(HOSTILE)}`],
  "GET",
  "/a/../[1-2]{x,y}'$HOME?id=ID",
);
same(
  "headers",
  [
    `With header "X-A": ${q(HOSTILE)}`,
    'With header "X-Empty": ""',
    'With header "X-Latin": "é\'%"',
    "With headers",
    table(["X-B", "1"], ["X-B", "2"]),
  ],
  "GET",
);
for (const method of ["POST", "HEAD", "DELETE", "PURGE"]) same(`${method} with no body`, [], method);
for (const text of [HOSTILE, "", `-a\n\t${HOSTILE}`]) same(`the body ${q(text)}`, [`With body ${q(text)}`], "PUT");
same("a body that ends with a line break", ['With JSON body from "line.json"'], "POST");
same("a body with a zero byte", ['With body "!{file:nul.txt}"'], "POST");
same("a file", [`With body from file ${q('it\'s; "a",b.png')}`], "POST");
same("a form", [`With form field "a b": ${q(HOSTILE)}`], "POST");
same(
  "an upload",
  [`With form field "a": ${q(`${HOSTILE};type=x/y\nb`)}`, `With file "f": ${q('it\'s; "a",b.png')}`],
  "POST",
);
same("a POST that is redirected", [set({ follow_redirects: true }), 'With body "a=1"'], "POST", "/go?next=ID");

passes(
  "certificates",
  [
    set({ base_url: mutual, ca_file: "certs/ca.pem", cert_file: "certs/client.pem", key_file: "certs/client.key" }),
    `Request "GET" "${mutual}"`,
    "Print curl",
  ],
  async (output, made) => assert.is(JSON.parse(await inShell("sh", output, made)).client, "client"),
);

test.run();
