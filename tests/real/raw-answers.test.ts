import { execFile } from "node:child_process";
import { createServer, type Socket } from "node:net";
import { createServer as createSecureServer } from "node:tls";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cases, q, set } from "../http/cases.js";
import { project } from "../support/project.js";
import { startTinyproxy } from "./daemons.js";
import { certificates, listen } from "./tls-parts.js";

const LENGTH = "Content-Length: 2";
const CHUNKED = "Transfer-Encoding: chunked";
const answer = (headers: string, body = "ok", status = "HTTP/1.1 200 OK") => `${status}\r\n${headers}\r\n\r\n${body}`;
const header = (line: string) => answer(`${line}\r\n${LENGTH}`);
const chunk = (bytes: string) => `${bytes.length.toString(16)}\r\n${bytes}\r\n0\r\n\r\n`;
const gzipped = gzipSync("ok").toString("latin1");
const CUT = "closed before the whole response came";

/** An answer, and what we say if we refuse it. Where curl takes what we refuse, `stricter` gives our reason. */
const ANSWERS: Record<string, [bytes: string, refusal?: string, stricter?: string]> = {
  "a plain answer": [answer(LENGTH)],
  "bare line feeds": [answer(LENGTH).replaceAll("\r", "")],
  "HTTP/1.0, until closed": [answer("A: 1", "ok", "HTTP/1.0 200 OK")],
  "no reason": [answer(LENGTH, "ok", "HTTP/1.1 200")],
  "a padded status": [answer(LENGTH, "ok", "HTTP/1.1  200  OK")],
  "a reason with no space": [answer(LENGTH, "ok", "HTTP/1.1 200OK")],
  "a status line in lower case": [answer(LENGTH, "ok", "http/1.1 200 OK")],
  "HTTP/2 in the status line": [answer(LENGTH, "ok", "HTTP/2 200")],
  "a control byte in the reason": [answer(LENGTH, "ok", "HTTP/1.1 999 \x01")],
  "a status of four digits": [answer(LENGTH, "ok", "HTTP/1.1 2000 OK"), '"HTTP/1.1 2000 OK" is malformed'],
  "another protocol": ["SSH-2.0\r\n\r\n", "no status line"],
  "no answer": ["", CUT],
  "an unasked 100 Continue": [`HTTP/1.1 100 Continue\r\n\r\n${answer(LENGTH)}`],
  "early hints": [`HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n${answer(LENGTH)}`],
  "a 304 with a length": [answer(LENGTH, "", "HTTP/1.1 304 Not Modified")],
  "a 304 with a malformed length": [answer("Content-Length: x", "", "HTTP/1.1 304 Not Modified")],
  "a 204 with chunks announced": [answer(CHUNKED, "", "HTTP/1.1 204 No Content")],
  "a space before a colon": [header("X-A : 1")],
  "a space in a name": [header("X A: 1")],
  "brackets and an accent in a name": [header("X(\xe9): 1")],
  "an empty name": [header(": 1")],
  "a control byte in a cookie": [header("Set-Cookie: a=b\x01c")],
  "a carriage return in a value": [header("X-A: 1\r2")],
  "a folded header": [header("X-A: 1\r\n 2")],
  "a zero byte in a value": [header("X-A: 1\x002"), 'The header "X-A" holds a zero byte'],
  "a header with no colon": [header("X-A 1"), 'The header "X-A" has no colon'],
  "headers cut short": ["HTTP/1.1 200 OK\r\nA: 1\r\n", CUT, "the body is missing"],
  "a length with a sign and zeros": [answer("Content-Length: +000000000000000002")],
  "a length twice": [answer(`${LENGTH}\r\nContent-Length: 2, 2`)],
  "a body longer than its length": [answer(LENGTH, "okay")],
  "a body shorter than its length": [answer(LENGTH, "o"), CUT],
  "a negative length": [answer("Content-Length: -1"), '"Content-Length" is "-1"'],
  "two lengths": [answer(`${LENGTH}\r\nContent-Length: 1`), '"Content-Length" is "2,1"', "either may cut the body"],
  "a length with a tail": [answer("Content-Length: 1e3"), '"Content-Length" is "1e3"', "a guess may cut the body"],
  chunks: [answer(CHUNKED, chunk("ok"))],
  "chunks and a length": [answer(`${CHUNKED}\r\nContent-Length: 12`, chunk("ok"))],
  "a chunk size padded with zeros": [answer(CHUNKED, `000000000000000${chunk("ok")}`)],
  "a chunk size padded with spaces": [answer(CHUNKED, "2  \r\nok\r\n0 \r\n\r\n")],
  "a chunk extension and a trailer": [answer(CHUNKED, "2;a=b\r\nok\r\n0\r\nSum : 1\r\n\r\n")],
  "gzip as a transfer coding": [answer("Transfer-Encoding: gzip, chunked", chunk(gzipped))],
  "identity as a transfer coding": [answer(`Transfer-Encoding: identity\r\n${LENGTH}`)],
  "a chunk size with 0x": [answer(CHUNKED, `0x${chunk("ok")}`), "A chunk's size is malformed"],
  "a chunk longer than its size": [answer(CHUNKED, "1\r\nok\r\n0\r\n\r\n"), "longer than it says"],
  "no last chunk": [answer(CHUNKED, "2\r\nok\r\n"), CUT],
};

const rows = Object.entries(ANSWERS);
const reply = (socket: Socket) =>
  socket
    .on("error", () => {})
    .once("data", (request) => socket.end(rows[Number(/\/(\d+) /.exec(`${request}`)?.[1])][1][0], "latin1"));
const { server, files } = certificates();
const plain = `http://127.0.0.1:${await listen(createServer(reply))}`;
const secure = `https://127.0.0.1:${await listen(createSecureServer(server, reply))}`;
const tinyproxy = await startTinyproxy();
const ways = {
  direct: { base_url: plain, proxy: "none" },
  // This one hands the answer on untouched, which a real proxy does only in a tunnel.
  "through a proxy": { base_url: "http://api.invalid", proxy: plain },
  "in a tunnel": { base_url: secure, proxy: tinyproxy },
  "through tinyproxy": { base_url: plain, proxy: tinyproxy },
};
const { dir } = project(files);

/** The status and body that curl reads, if it takes the answer. */
function curl(url: string, proxy: string) {
  const args = ["-qs", "--cacert", "certs/ca.pem", "-x", proxy === "none" ? "" : proxy, "-w", "%{http_code}", url];
  return new Promise<{ status: string; body: string } | undefined>((resolve) =>
    execFile("curl", args, { cwd: dir, env: { PATH: process.env.PATH } }, (error, output) =>
      resolve(error ? undefined : { status: output.slice(-3), body: output.slice(0, -3) }),
    ),
  );
}

const { passes, fails } = cases({ files, properties: { ca_file: "certs/ca.pem", timeout: "10s" } });
for (const [way, settings] of Object.entries(ways)) {
  for (const [at, [name, [, refusal, stricter]]] of rows.entries()) {
    // tinyproxy mends or replaces a broken answer.
    if (refusal && way === "through tinyproxy") continue;
    const judged = await curl(`${settings.base_url}/${at}`, settings.proxy);
    const steps = [set(settings), `Request "GET" "/${at}"`];
    const agreed = () => assert.is(Boolean(judged), !refusal || Boolean(stricter), "whether curl takes it");
    if (refusal) fails(`${way}: ${name}`, steps, refusal, agreed);
    else
      passes(
        `${way}: ${name}`,
        [...steps, `Assert status "${judged?.status}"`, `Assert body is ${q(judged?.body ?? "")}`],
        agreed,
      );
  }
}

test.run();
