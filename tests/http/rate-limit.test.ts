import { test } from "uvu";
import * as assert from "uvu/assert";
import { RateLimit } from "../../src/http/rate-limit.js";
import { ends, project, scenarios, spec, totals, until } from "../support/project.js";
import { serve } from "../support/server.js";

// A loaded machine only makes waits longer, so these tests hold times to lower bounds.

test("turns come in order and evenly spaced, and an aborted request gives up its own", async () => {
  const limit = new RateLimit(100);
  const [started, gone, order] = [performance.now(), new AbortController(), []];
  const turns = Array.from({ length: 12 }, (_, at) =>
    limit.turn(at === 3 ? gone.signal : new AbortController().signal).then(
      () => order.push(at) && assert.ok(performance.now() - started >= (order.length - 1) * 10 - 5),
      (error) => assert.is(error, gone.signal.reason),
    ),
  );
  gone.abort(new Error("Gone"));
  await Promise.all(turns);
  assert.equal(order, [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11]);
});

test("--rate counts redirects, retries, pages, tokens and streams, in all specs together", async () => {
  let polls = 0;
  const server = await serve({
    "/token": () => ({ access_token: "abcdefgh", token_type: "Bearer" }),
    "/moved": (_, response) => void response.writeHead(302, { Location: "/here" }).end(),
    "/poll": () => ++polls,
    "/list": ({ query }, response) => {
      if (!query.page) response.setHeader("Link", '</list?page=2>; rel="next"');
      return [1];
    },
    "/events": (_, response) =>
      void response.writeHead(200, { "Content-Type": "text/event-stream" }).end("data: 1\n\n"),
  });
  const own = project({
    "env/default/a.properties": `base_url = ${server.url}\nfollow_redirects = true\nauth.type = oauth2\nauth.token_url = /token\nauth.client_id = a\nauth.client_secret = not-shown`,
    "specs/a.spec": scenarios(
      ['Request "GET" "/moved"', 'Assert status "200"'],
      ['With retries "3" every "1ms"', 'Request "GET" "/poll"', 'Assert body is "2"'],
    ),
    "specs/b.spec": scenarios(
      ['With all pages of "$"', 'Request "GET" "/list"', 'Assert jsonpath "$" has length "2"'],
      ['Open stream "GET" "/events"', "Receive message", 'Assert body is "1"'],
    ),
  });
  ends(await own.run("specs/ --parallel-scenarios --rate 4 --reporter json"), 0, totals(4, 0));
  assert.is(server.requests.length, 8);
  assert.ok(JSON.parse(own.read("reports/result.json")).duration >= 7 * 250);
});

test("waiting counts in no response's time, and in no timeout", async () => {
  const server = await serve({ "/moved": (_, response) => void response.writeHead(302, { Location: "/here" }).end() });
  const own = project({
    "env/default/a.properties": `base_url = ${server.url}\nfollow_redirects = true\ntimeout = 3s\ntest_timeout = 3000`,
    "steps/a.js":
      'step("Follow", async function () { require("assert").ok((await this.request("GET", "/moved")).time < 3000); });',
    "specs/a.spec": spec("Follow"),
  });
  ends(await own.run("specs/ --rate 0.3"), 0, totals(1, 0));
  assert.equal(server.sent(), ["GET /moved", "GET /here"]);
});

test("the timeout still holds, and Ctrl+C ends a wait", async () => {
  const server = await serve({
    "/moved": (_, response) => void response.writeHead(302, { Location: "/hang" }).end(),
    "/hang": () => undefined,
  });
  const own = project({
    "env/default/a.properties": "follow_redirects = true",
    "specs/a.spec": spec(`Request "GET" "${server.url}/moved"`),
  });
  ends(await own.run("specs/ --rate 20 -D timeout=300ms"), 1, "within the timeout of 300");
  if (process.platform === "win32") return;
  server.requests.length = 0;
  const { child, done } = own.start("specs/ --rate 0.001");
  await until(() => server.sent().includes("GET /moved"));
  child.kill("SIGINT");
  ends(await done, 130);
});

test("a rate that is no positive number is refused", async () => {
  const own = project({ "specs/a.spec": spec('Print "a"') });
  for (const rate of ["0", "10/s"])
    ends(await own.run(`specs/ --rate ${rate}`), 2, "which is not a number from 0.001 up");
});

test.run();
