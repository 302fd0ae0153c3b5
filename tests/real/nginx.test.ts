import { test } from "uvu";
import { cases, set } from "../http/cases.js";
import { ends, project, spec, totals } from "../support/project.js";
import { freePort, startDaemon, startTinyproxy } from "./daemons.js";
import { certificates } from "./tls-parts.js";

const { files } = certificates();
const [plain, secure, cleartext2] = [await freePort(), await freePort(), await freePort()];
const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path .;`);
// By default nginx ends a connection at its request 1,000.
const config = `daemon off; master_process off; pid nginx.pid;
events {}
http {
  access_log off; ${temporary.join(" ")}
  server {
    listen 127.0.0.1:${plain}; listen 127.0.0.1:${secure} ssl http2; listen 127.0.0.1:${cleartext2} http2;
    ssl_certificate certs/server.pem; ssl_certificate_key certs/server.key;
    root .; gzip on; gzip_types *; gzip_proxied any; gzip_http_version 1.0;
    location = / { return 200 "$server_protocol $connection_requests"; }
  }
}`;
const served = { ...files, "nginx.conf": config, "page.txt": "a".repeat(3_000_000) };
await startDaemon("nginx", ["-p", "./", "-e", "stderr", "-c", "nginx.conf"], served, plain);
const proxy = await startTinyproxy();

const ways = {
  "HTTP/1.1": { base_url: `http://127.0.0.1:${plain}` },
  "HTTP/1.1 with TLS": { base_url: `https://127.0.0.1:${secure}` },
  "HTTP/2": { base_url: `http://127.0.0.1:${cleartext2}`, http2: true },
  "HTTP/2 with TLS": { base_url: `https://127.0.0.1:${secure}`, http2: true },
  "HTTP/1.1 through tinyproxy": { base_url: `http://127.0.0.1:${plain}`, proxy },
  "HTTP/1.1 in a tunnel": { base_url: `https://127.0.0.1:${secure}`, proxy },
  "HTTP/2 in a tunnel": { base_url: `https://127.0.0.1:${secure}`, proxy, http2: true },
};
const { passes, fails } = cases({
  files: { ...files, "big.bin": Buffer.alloc(20_000_000) },
  properties: { ca_file: "certs/ca.pem" },
});
const posts = (count: number) =>
  Array(count).fill(['With body "a"', 'Request "POST" "/"', 'Assert status "200"']).flat();

for (const [name, settings] of Object.entries(ways)) {
  // tinyproxy opens a connection for each request without TLS.
  const last = name.includes("tinyproxy") ? 1 : 5;
  passes(`${name}: 1,005 POSTs`, [
    set(settings),
    posts(1005),
    `Assert body matches "^${name.split(" ")[0]}.* ${last}$"`,
  ]);
  passes(`${name}: gzip, HEAD and 304`, [
    set(settings),
    'With header "Accept-Encoding": "gzip"',
    'Request "GET" "/page.txt"',
    'Assert header "Content-Encoding": "gzip"',
    'Assert body has length "3000000"',
    'Request "HEAD" "/page.txt"',
    'Assert header "Content-Length": "3000000"',
    'With header "If-None-Match": "${header[ETag]}"',
    'Request "GET" "/page.txt"',
    'Assert status "304"',
  ]);
  // tinyproxy sends a whole body before it reads the answer.
  if (!name.includes("tinyproxy"))
    passes(`${name}: too large an upload`, [
      set(settings),
      'With body from file "big.bin"',
      'Request "POST" "/page.txt"',
      'Assert status "413"',
    ]);
}
for (const base_url of [`http://127.0.0.1:${plain}`, `https://127.0.0.1:${secure}`]) {
  const wrong = set({ base_url, proxy: proxy.replace("sesame", "barley") });
  const none = set({ base_url, proxy: proxy.replace(/ann:.*@/, "") });
  fails(`no sign-in for tinyproxy, to ${base_url.split(":")[0]}`, [none, 'Request "GET" "/"'], "with status 407");
  if (base_url.startsWith("https")) fails("a wrong sign-in", [wrong, 'Request "GET" "/"'], /with status 40[17]/);
}

test("specs that run at once outlast several GOAWAYs", async () => {
  const made = project({
    ...files,
    "env/default/a.properties": `base_url = https://127.0.0.1:${secure}\nhttp2 = true\nca_file = certs/ca.pem`,
    ...Object.fromEntries(Array.from({ length: 16 }, (_, at) => [`specs/${at}.spec`, spec(...posts(250))])),
  });
  ends(await made.run("specs/ -p"), 0, totals(16, 0));
});

test.run();
