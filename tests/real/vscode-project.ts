// The API and the files that the tests in a real VS Code work on.
import { serve } from "../support/server.js";

export const MARKUP = '<img src=x onerror="document.title=1"></script>';

let id = 1040;
export const api = await serve({
  "/books/1": () => ({
    id: ++id,
    title: "The Salt Road",
    price: 12.5,
    inStock: true,
    updatedAt: new Date().toISOString(),
    author: { name: "Mira Okafor", country: "NG" },
    reviews: [
      { stars: 5, text: "Read it in one night." },
      { stars: 4, text: "Slow start, fine ending." },
    ],
  }),
  "/me": ({ headers }, response) =>
    void response.writeHead(headers.authorization === `Basic ${btoa("ann:correct-horse")}` ? 200 : 401).end("{}"),
  "/odd": () => ({ note: MARKUP, access_token: "tok-never-shown" }),
  "/huge": () => Array.from({ length: 500_000 }, (_, at) => `item-${at}-`.padEnd(102, "x")),
  "/events": (_, response) =>
    void response.setHeader("Content-Type", "text/event-stream").end('data: {"n":1}\n\ndata: {"n":2}\n\n'),
  "/never": () => undefined,
});

const schema = { type: "object", properties: { isbn: { type: "string" } } };
const responses = { 200: { description: "A shelf", content: { "application/json": { schema } } } };

export const FILES = {
  "resources/api.json": JSON.stringify({ openapi: "3.0.3", paths: { "/shelves": { get: { responses } } } }),
  "env/default/more.properties":
    "customer = Ann\nopenapi = resources/api.json\ngauge_spec_file_extensions = .spec, .feature\n",
  "env/staging/staging.properties": "customer = Bob\n",
  "specs/typed.spec": "# Typed\n\n## One\n\n",
  "specs/shop.cpt": '# Expect the title <title>\n* Request "GET" "/books/1"\n* Assert jsonpath "$.title" is <title>\n',
  "specs/shop.spec": `# Shop
## Wrong title
* Expect the title "Salt"
## Cities
tags: smoke
|city|
|----|
|Oslo|
|Rome|

* Request "GET" "/\${city}?for=\${customer}"
* Assert status "200"
## Own step
* Look for Node
`,
  "specs/me.spec": '# Me\n## Signed in\n* Request "GET" "/me"\n* Assert status "200"\n',
  "specs/odd.spec": `# Odd
## Answers
* Request "GET" "/odd"
* Request "GET" "/huge"
* Open stream "GET" "/events"
* Receive message
* Receive message
* Request "GET" "/never"
___
* Request "DELETE" "/mess"
`,
  "specs/pets.feature":
    'Feature: Pets\n  Scenario: A cat\n    When Request "GET" "/cat"\n    Then Assert status "200"\n',
  "steps/steps.ts": `import { existsSync } from "node:fs";
import { step } from "specrun";
interface Found { folders: string[] }
step("Look for Node", function () {
  const found: Found = { folders: process.env.PATH.split(":").filter((folder) => existsSync(\`\${folder}/node\`)) };
  if (found.folders.length) throw new Error(\`Node is in \${found.folders}\`);
});
`,
};

/** As much of a language server as an older specrun has. */
export const OLD_SPECRUN = `process.stdin.on("data", (bytes) => {
  for (const [, id, method] of String(bytes).matchAll(/"id":(\\d+),"method":"(\\w+)"/g)) {
    const body = JSON.stringify({ jsonrpc: "2.0", id: Number(id), result: method === "initialize" ? { capabilities: {} } : null });
    process.stdout.write("Content-Length: " + body.length + "\\r\\n\\r\\n" + body);
  }
});`;
