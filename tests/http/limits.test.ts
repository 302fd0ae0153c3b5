import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { test } from "uvu";
import { type Route, serve } from "../support/server.js";
import { body, cases, q, set } from "./cases.js";

const MB = 1024 * 1024;
const routes: Record<string, Route> = {
  "/heavy": (_, response) => void response.writeHead(302, { Location: "/heavy" }).end("a".repeat(600)),
  "/endless": (_, response) => {
    const more = () => void response.write(Buffer.alloc(MB), (error) => error || more());
    more();
  },
};
const server = await serve(routes);
const { passes, fails } = cases({ properties: { base_url: server.url }, node: ["--max-old-space-size=200"] });

function reply(content: string | Buffer, type = "application/json", more = {}) {
  const path = `/reply-${Object.keys(routes).length}`;
  routes[path] = (_, response) => void response.writeHead(200, { "Content-Type": type, ...more }).end(content);
  return `Request "GET" "${path}"`;
}
const compressed = (coding: string, content: Buffer) => reply(content, "text/plain", { "Content-Encoding": coding });

// A gzip body may be several parts, one after another.
const gigabyte = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(MB))));
fails("a gigabyte of gzip", [compressed("gzip", gigabyte)], "larger than the limit of 256 MB", "max_response_size");
fails(
  "brotli too",
  [
    set({ max_response_size: "1MB" }),
    compressed("br", brotliCompressSync(Buffer.alloc(2 * MB), { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } })),
  ],
  "the limit of 1 MB",
);
fails(
  "redirects share the limit",
  [set({ max_response_size: "1kB", follow_redirects: true }), 'Request "GET" "/heavy"'],
  "the limit of 1 kB",
);
fails("compression upon compression", [compressed("gzip,".repeat(50), gzipSync("a"))], "the limit of 5 times");
fails("a body with no end", [set({ max_response_size: "4MB" }), 'Request "GET" "/endless"'], "the limit of 4 MB");
passes("a body of just the limit", [
  set({ max_response_size: "1kB" }),
  reply("a".repeat(1024)),
  'Assert body has length "1024"',
]);
fails("headers past their limit", [reply("", "text/plain", { "X-A": "a".repeat(2 * MB) })], "the limit of 1 MB");

const nested = {
  "application/json": (depth: number) => [`${"[".repeat(depth)}${"]".repeat(depth)}`, 'jsonpath "$..none"'],
  "application/yaml": (depth: number) => [`${"[".repeat(depth)}${"]".repeat(depth)}`, 'jsonpath "$..none"'],
  "text/xml": (depth: number) => [`${"<a>".repeat(depth)}${"</a>".repeat(depth)}`, 'xpath "//none"'],
  "text/html": (depth: number) => ["<div>".repeat(depth - 2), 'xpath "//none"'],
};
for (const [type, make] of Object.entries(nested)) {
  const steps = (depth: number) => [reply(make(depth)[0], type), `Assert ${make(depth)[1]} does not exist`];
  passes(`${type} nested 1,000 deep`, steps(1000));
  for (const depth of [1005, 500_000]) fails(`${type} nested ${depth} deep`, steps(depth), "the limit of 1,000 levels");
}

const laughs = Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join("");
fails(
  "XML entities that multiply",
  [reply(`<!DOCTYPE a [<!ENTITY e0 "ha">${laughs}]><a>&e12;</a>`), 'Assert xpath "//b" does not exist'],
  "declares XML entities",
);
fails(
  "an XML entity that names a file",
  [reply('<!DOCTYPE a [<!ENTITY e SYSTEM "specs/a.spec">]><a>&e;</a>'), 'Assert xpath "/a" exists'],
  "declares XML entities",
);
const aliases = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(10)}]`).join("\n");
fails(
  "YAML aliases that multiply",
  [reply(`a0: &a0 ha\n${aliases}`, "text/yaml"), 'Assert jsonpath "b" does not exist'],
  "aliases that multiply past the limit",
);
fails(
  "a pattern with millions of hits",
  [reply("a".repeat(8 * MB)), 'Assert regex "a" exists "1"'],
  "more matches than the limit of 1,000,000",
);
passes("a long list", [
  reply(JSON.stringify(Array.from({ length: 200_000 }, (_, id) => ({ id })))),
  'Assert jsonpath "$[*].id" exists "200000"',
  'Assert jsonpath "$[?@.id == 7]" exists',
  'Assert jsonpath "$[?count($[0].*) == @.id]" exists',
  `Assert body matches schema ${q({ uniqueItems: true })}`,
]);
passes("a long XML list", [
  reply(`<a>${"<b>1</b>".repeat(20_000)}</a>`),
  'Assert xpath "//b" exists "20000"',
  'Assert xpath "sum(//b)" is "20000"',
]);
fails(
  "a long value is cut in its message",
  [body("a".repeat(5000)), 'Assert body is "b"'],
  /is "a{200,300} … a+", but/,
);

test.run();
