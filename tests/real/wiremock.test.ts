import { spawn } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { check } from "../steps/dialects/cases.js";
import { project, repository, until } from "../support/project.js";

const build = join(repository, "tests", "real", "node_modules", "wiremock", "build");
const stub = (from: string, to: string) =>
  JSON.stringify({
    scenarioName: "payment",
    requiredScenarioState: from,
    newScenarioState: to,
    request: { method: "GET", url: "/pay" },
    response: { body: from },
  });

test("the WireMock placeholders count and reset a real WireMock's requests and scenarios", async () => {
  const root = project({
    "mappings/first.json": stub("Started", "Paid"),
    "mappings/second.json": stub("Paid", "Paid"),
  });
  const jar = join(build, String(readdirSync(build).find((file) => file.endsWith(".jar"))));
  const wiremock = spawn("java", ["-jar", jar, "--bind-address", "127.0.0.1", "--port", "0", "--root-dir", root.dir]);
  let said = "";
  for (const stream of [wiremock.stdout, wiremock.stderr]) stream.on("data", (text) => (said += text));
  try {
    await until(() => /^port:\s+\d+\s/m.test(said), "WireMock names its port");
    const url = `http://127.0.0.1:${/^port:\s+(\d+)/m.exec(said)?.[1]}`;
    // This version lacks the call that HEAT makes, so the reset below goes the other way.
    assert.is((await fetch(`${url}/__admin/requests/reset`, { method: "POST" })).status, 404);
    const call = (operation: string) => `Store "RESULT" = "\${wiremock[PAY].${operation}}" in scenario`;
    const field = (name: string, text: string) => `Assert value "\${preload[RESULT].get(${name})}" is "${text}"`;
    const pay = (state: string) => `Request "GET" "/pay"\nAssert body is "${state}"`;
    await check(
      "heat",
      [
        [pay("Started"), pay("Paid"), call("requests"), field("total", "2"), field("status", "200")].join("\n"),
        `${call("requests")}\nAssert value "\${path[\${preload[RESULT]},requests[0].request.url]}" is "/pay"`,
        [`${call("requests")}\n${field("total", "3")}`, "is 2, but 3 was expected"],
        [call("resetRequests"), field("status", "200"), call("requests"), field("total", "0")].join("\n"),
        [pay("Paid"), call("resetScenarios"), field("status", "200"), pay("Started")].join("\n"),
      ],
      { properties: `base_url = ${url}\nwiremock.PAY = ${url}` },
    );
  } finally {
    wiremock.kill();
  }
});

test.run();
