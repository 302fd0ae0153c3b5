import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, ends, lacks, project, scenarios, spec, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";

const SESSION = "env/default/session.properties";
const OWNER = "# Stored with --env default\n";
/** Windows has no signals to send to a child. */
const posix = process.platform === "win32" ? test.skip : test;

for (const [signal, code] of [
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const) {
  posix(`${signal} runs teardown, keeps stored values and skips the rest`, async () => {
    const server = await serve({ "/hang": () => {} });
    const files = project({
      "specs/a.spec": `${scenarios(['Store "order" "17"'], ['Request "GET" "/hang"'], ['Request "GET" "/never"'])}___\n* Request "GET" "/clean"`,
    });
    const { child, done } = files.start(`specs/ -D base_url=${server.url}`);
    await until(() => server.sent().includes("GET /hang"));
    child.kill(signal);
    ends(await done, code, totals(1, 1, 1), `Interrupted by ${signal}`);
    assert.equal(server.sent(), ["GET /clean", "GET /hang", "GET /clean"]);
    assert.is(files.read(SESSION), `${OWNER}order = 17\n`);
  });
}

posix("a second signal ends a teardown that hangs", async () => {
  const server = await serve({ "/hang": () => {} });
  const { child, done } = project({
    "specs/a.spec": `${spec('Request "GET" "/hang"')}___\n* Request "GET" "/hang"`,
  }).start(`specs/ -D base_url=${server.url}`);
  await until(() => server.requests.length === 1);
  const again = setInterval(() => child.kill("SIGINT"), 300);
  const outcome = await done.finally(() => clearInterval(again));
  ends(outcome, 130);
  lacks(outcome, "Scenarios:");
});

test("after a kill at any moment the session file is whole, and the next run can store", async () => {
  const big = "x".repeat(200_000);
  const files = project({
    "big.txt": big,
    "specs/a.spec": scenarios(
      ...Array.from({ length: 2000 }, (_, at) => [`Store "n" "${at}!{file:big.txt}"`, 'Wait "5ms"']),
    ),
    "specs/b.spec": spec('Store "after" "1"'),
  });
  for (const delay of [0, 37, 101, 113]) {
    const before = files.has(SESSION) && files.read(SESSION);
    const { child, done } = files.start("specs/a.spec");
    await until(() => files.has(SESSION) && files.read(SESSION) !== before);
    await new Promise((resume) => setTimeout(resume, delay));
    child.kill("SIGKILL");
    await done;
    assert.ok(/^# Stored .*\nn = \d+x{200000}\n$/.test(files.read(SESSION)));
  }
  files.write("env/default/.session.properties.lock", "999999999");
  files.write("env/default/.session.properties.specrun-999999999.tmp", "n = half");
  ends(await files.run("specs/b.spec"), 0);
  assert.match(files.read(SESSION), /\nafter = 1\n$/);
  assert.equal(readdirSync(files.path("env/default")), ["session.properties"]);
});

test("runs in one project do not lose each other's stored values", async () => {
  const files = project({
    "specs/a.spec": scenarios(...Array.from({ length: 15 }, (_, at) => [`Store "\${who}${at}" "1"`, 'Wait "20ms"'])),
  });
  for (const outcome of await Promise.all([..."abcd"].map((who) => files.run(`specs/ -D who=${who}`))))
    ends(outcome, 0);
  assert.is(files.read(SESSION).match(/^[^#\n]+ = /gm)?.length, 60);
  assert.equal(readdirSync(files.path("env/default")), ["session.properties"]);
});

test("a session that cannot be written ends plainly, and not with 0", async () => {
  ends(
    await project({ "env/default": "a file", ".specrun": "a file", "specs/a.spec": spec('Store "a" "1"') }).run(),
    2,
    "Cannot write env/default/session.properties",
    totals(1, 0),
  );
  ends(await project({ ".specrun": "a file", "specs/a.spec": spec('Print "a"') }).run(), 0);
});

posix(
  "on a full disk, the session file, a spec being formatted and the output each end plainly, and nothing is lost",
  () => {
    const untidy = `${spec('Store "a" "!{file:big.txt}"')}\n\n\n${"prose ".repeat(2000)}`;
    const files = project({ "big.txt": "x".repeat(9000), [SESSION]: "old = 1\n", "specs/a.spec": untidy });
    // A cap on file size makes a write fail half-way, as a full disk does.
    const capped = (args: string) =>
      spawnSync("sh", ["-c", `ulimit -f 4; "$0" "$1" ${args}`, process.execPath, cli], {
        cwd: files.dir,
        encoding: "utf8",
      });
    for (const [args, message] of [
      ["specs/", `Cannot write ${SESSION}`],
      ["format", "Cannot write specs/a.spec"],
      ["steps > out.txt", "The output cannot be written"],
    ]) {
      const { status, stdout, stderr } = capped(args);
      ends({ code: status, stdout, stderr, output: stdout + stderr }, 2, message);
    }
    assert.equal(
      [files.read(SESSION), files.read("specs/a.spec"), readdirSync(files.path("specs"))],
      ["old = 1\n", untidy, ["a.spec"]],
    );
  },
);

test("a closed output pipe does not change the result", async () => {
  const files = project({
    "specs/a.spec": scenarios(...Array(300).fill([`Print "${"x".repeat(2000)}"`]), [
      'Store "last" "1"',
      'Assert value "a" is "b"',
    ]),
  });
  const { child, done } = files.start();
  child.stdout.destroy();
  const outcome = await done;
  ends(outcome, 1);
  assert.equal([outcome.stderr, files.read(SESSION)], ["", `${OWNER}last = 1\n`]);
});

// The server is a child of the command, and ignores a polite signal.
const SERVER = {
  "env/default/a.properties": "server_command = node parent.cjs\nbase_url = ${server_url}",
  "parent.cjs": 'require("child_process").spawn(process.execPath, ["api.cjs"], { stdio: "inherit" });',
  "api.cjs": `process.on("SIGTERM", () => {}); setTimeout(() => process.exit(), 60000); let asked = 0;
    require("fs").writeFileSync("port", process.env.PORT);
    require("http").createServer((request, response) => {
      if (request.url === "/hang") return require("fs").writeFileSync("hanging", "");
      response.writeHead(request.url === "/ready" && ++asked < 3 ? 503 : 200).end(String(asked));
    }).listen(process.env.PORT, "127.0.0.1");`,
};
function closed(port: string) {
  const socket = connect(Number(port), "127.0.0.1");
  return once(socket, "connect").then(
    () => !socket.destroy(),
    () => true,
  );
}

test("the server under test is waited for, and stopped with its children after a failure", async () => {
  const files = project({ ...SERVER, "specs/a.spec": spec('Request "GET" "/"', 'Assert body is "other"') });
  ends(await files.run("specs/ -D server_ready_url=/ready"), 1, "The body is 3");
  await until(() => closed(files.read("port")));
});

for (const signal of ["SIGINT", "SIGKILL"] as const) {
  posix(`the server under test does not outlive ${signal}`, async () => {
    const files = project({ ...SERVER, "specs/a.spec": spec('Request "GET" "/hang"') });
    const { child, done } = files.start();
    await until(() => files.has("hanging"));
    assert.not(await closed(files.read("port")));
    child.kill(signal);
    await done;
    const asked = Date.now();
    await until(() => closed(files.read("port")));
    assert.ok(Date.now() - asked < 50_000, "it only ended by its own timer");
  });
}

test("a server that does not come up exits 2 with its output, and data never reaches its shell", async () => {
  const files = project({
    "api.cjs": 'console.error("no database"); process.exit(3);',
    "specs/a.spec": spec('Print "ran"'),
    [SESSION]: "name = x; echo owned",
  });
  ends(await files.run(["-D", "server_command=node api.cjs"]), 2, "exit code 3", "no database", totals(0, 0));
  ends(
    await files.run(["-D", 'server_command=node -e "setTimeout(() => {}, 9000)"', "-D", "server_timeout=200ms"]),
    2,
    "not ready within 200 ms",
  );
  ends(await files.run(["-D", "server_command=node api.cjs ${name}"]), 2, "into a shell command");
});

test.run();
