// The same suite for each tool: one header, one GET and three checks to a scenario.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { findK6, k6 } from "../k6.mjs";
import { compare, floor, folderWith, here, ids, node, socket, specrun, suite } from "../tools.mjs";

const installed = (path) => join(here, "node_modules", path);

function cucumber(url, count) {
  const scenario = (id) => `  Scenario: User ${id}
    Given the header "X-Trace" is "t-${id}"
    When I get "/users/${id}"
    Then the status is 200
    And the id is ${id}
    And the name is "Ann"
`;
  const steps = `const assert = require("node:assert");
const { Given, When, Then } = require(${JSON.stringify(installed("@cucumber/cucumber"))});
Given("the header {string} is {string}", function (name, value) { this.headers = { [name]: value }; });
When("I get {string}", async function (path) {
  this.response = await fetch(${JSON.stringify(url)} + path, { headers: this.headers });
  this.body = await this.response.json();
});
Then("the status is {int}", function (status) { assert.equal(this.response.status, status); });
Then("the id is {int}", function (id) { assert.equal(this.body.id, id); });
Then("the name is {string}", function (name) { assert.equal(this.body.name, name); });
`;
  const cwd = folderWith({
    "features/users.feature": `Feature: Users\n${ids(count).map(scenario).join("")}`,
    "features/steps.cjs": steps,
  });
  return node(
    [installed("@cucumber/cucumber/bin/cucumber.js")],
    cwd,
    new RegExp(`${count} scenarios? \\(${count} passed`),
  );
}

function newman(url, count) {
  const item = (id) => ({
    name: `User ${id}`,
    request: { method: "GET", url: `${url}/users/${id}`, header: [{ key: "X-Trace", value: `t-${id}` }] },
    event: [
      {
        listen: "test",
        script: {
          exec: [
            'pm.test("status", () => pm.response.to.have.status(200));',
            `pm.test("id", () => pm.expect(pm.response.json().id).to.equal(${id}));`,
            'pm.test("name", () => pm.expect(pm.response.json().name).to.equal("Ann"));',
          ],
        },
      },
    ],
  });
  const cwd = folderWith({ "users.json": JSON.stringify({ info: { name: "Users" }, item: ids(count).map(item) }) });
  return node(
    [installed("newman/bin/newman.js"), "run", "users.json"],
    cwd,
    new RegExp(`assertions\\W+${count * 3}\\W+0\\b`),
  );
}

/** Its default sandbox is slower, and is not ready when a first response comes quickly. */
function bruno(url, count) {
  const request = (id) => [
    `${id}.bru`,
    `meta {\n  name: User ${id}\n  type: http\n  seq: ${id}\n}\n\nget {\n  url: ${url}/users/${id}\n}\n\nheaders {\n  X-Trace: t-${id}\n}\n\nassert {\n  res.status: eq 200\n  res.body.id: eq ${id}\n  res.body.name: eq Ann\n}\n`,
  ];
  const cwd = folderWith({
    "bruno.json": '{"version": "1", "name": "Users", "type": "collection"}',
    ...Object.fromEntries(ids(count).map(request)),
  });
  return node(
    [installed("@usebruno/cli/bin/bru.js"), "run", "--sandbox", "developer"],
    cwd,
    `${count * 3}/${count * 3}`,
  );
}

/** The limit: the same requests on one connection, with only the status checked. */
function curl(url, count) {
  const request = (id) => `url = "${url}/users/${id}"\nheader = "X-Trace: t-${id}"\nfail\n`;
  const cwd = folderWith({ requests: ids(count).map(request).join("next\n") });
  return {
    command: "curl",
    args: ["--silent", "--fail-early", "--config", "requests"],
    cwd,
    expected: `"id":${count},`,
  };
}

export async function measure(url) {
  if (!existsSync(installed(""))) execSync("npm ci --no-audit --no-fund", { cwd: here, stdio: "ignore" });
  const command = await findK6();
  const quick = (count, perFile) => ({
    "a bare socket": socket(`${url}/users`, count),
    specrun: specrun(suite(url, count, { perFile }), count),
    ...(command && { k6: k6(command, url, count) }),
  });
  const named = (count, rounds) =>
    command && { "k6, with one name for all addresses": { ...k6(command, url, count, "user"), rounds } };
  const usual = (count) => ({ floor: floor(`${url}/users`, count), ...quick(count) });
  // The slow ones need few rounds, since their times are far from all others.
  const others = (count, rounds) => ({
    curl: curl(url, count),
    "cucumber-js": { ...cucumber(url, count), rounds },
    Bruno: { ...bruno(url, count), rounds },
    newman: { ...newman(url, count), rounds },
  });
  for (const [title, rounds, entries] of [
    ["1 scenario", 15, { ...usual(1), ...others(1, 3) }],
    ["2,000 scenarios", 7, { ...usual(2000), ...named(2000, 3), ...others(2000, 1) }],
    ["20,000 scenarios, in files of 10", 3, { ...quick(20_000, 10), ...named(20_000, 1) }],
  ]) {
    const times = await compare(`Beside other tools: ${title}`, rounds, entries);
    if (command) console.log(`  specrun takes ${(times.specrun / times.k6).toFixed(2)} x k6`);
  }
}
