import { createHmac } from "node:crypto";
import { join } from "node:path";
import { test } from "uvu";
import { recipe } from "../docs/page.js";
import { ends, lacks, project, scenarios, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";
import { freePort, startDaemon } from "./daemons.js";
import { fromCondaForge, testWith } from "./programs.js";

const seaweed = await fromCondaForge("seaweedfs");
const check = testWith(seaweed);
const port = await freePort();
const url = `http://127.0.0.1:${port}`;
const SIGN = 'Use AWS signature "AKIAEXAMPLE": "correct-horse" for "s3" in "eu-west-1"';
const run = (...steps: string[][]) =>
  project({ "specs/a.spec": scenarios(...steps), "big.txt": "tea\n".repeat(100_000) }).run(`specs/ -D base_url=${url}`);

test.before(async () => {
  if (seaweed.missing) return;
  const args = `server -dir=. -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false -master.peers=none
    -master.volumeSizeLimitMB=16 -volume.minFreeSpace=1MiB -filer.localSocket=filer.sock -s3 -s3.localSocket=s3.sock
    -s3.config=s3.json -s3.port=${port} -s3.port.iceberg=0`.split(/\s+/);
  for (const name of "master.port master.port.grpc volume.port volume.port.grpc filer.port filer.port.grpc s3.port.grpc".split(
    " ",
  ))
    args.push(`-${name}=${await freePort()}`);
  const credentials = [{ accessKey: "AKIAEXAMPLE", secretKey: "correct-horse" }];
  const identities = [{ name: "ann", credentials, actions: ["Admin", "Read", "Write", "List"] }];
  await startDaemon(join(seaweed.folder, "bin", "weed"), args, { "s3.json": JSON.stringify({ identities }) }, port);
  await until(
    async () => (await run([SIGN, 'Request "PUT" "/notes"', 'Assert status "200"'])).code === 0,
    "a bucket is made",
  );
});

check("S3 takes signed requests with odd names, queries, headers and files", async () => {
  const stores = (path: string) => [
    SIGN,
    'With body from file "big.txt"',
    'With header "X-Amz-Meta-Note": "two  words"',
    `Request "PUT" "/notes/${path}"`,
    'Assert status "200"',
    `Request "GET" "/notes/${path}"`,
    'Assert body is "!{file:big.txt}"',
  ];
  const lists = [
    SIGN,
    'With query "prefix": "é (1)"',
    'Request "GET" "/notes?list-type=2&delimiter="',
    'Assert xpath "//Key" is "é (1).txt"',
  ];
  const refused = ['Request "GET" "/notes"', 'Assert status "403"'];
  ends(await run(...["é (1).txt", "a/b%2Bc[1]*.txt"].map(stores), lists, refused), 0, totals(4, 0));
});

check("sign a request", async () => {
  const api = await serve({
    "/payments": ({ headers, body }, response) => {
      const signature = createHmac("sha256", "battery-staple")
        .update(`${headers["x-timestamp"]}.${body}`)
        .digest("hex");
      response.writeHead(headers["x-signature"] === signature ? 201 : 401).end();
    },
  });
  const made = recipe("sign-a-request", { "https://s3.example.com": url, "https://api.example.com": api.url });
  const outcome = await made.run("specs/ -v --strict -D report_request=true");
  ends(outcome, 0, totals(3, 0));
  lacks(outcome, "correct-horse", "battery-staple");
});

test.run();
