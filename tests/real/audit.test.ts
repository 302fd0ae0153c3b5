import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { copyOf, fixAndRunTenTimes, specsOf } from "../app/audit/faults-study.js";
import { until } from "../support/project.js";
import { freePort, startDaemon } from "./daemons.js";
import { gitea, startGitea } from "./gitea-server.js";
import { fromCondaForge, onPath, testWith } from "./programs.js";

const meilisearch = await fromCondaForge("meilisearch");
const [ntfy, etcd] = [await fromCondaForge("ntfy"), await fromCondaForge("etcd")];

async function holds(product: string, url: string, secrets: Record<string, string> = {}) {
  const settings = Object.entries({ base_url: url, session_properties: "none", ...secrets });
  const folder = new URL(`audit-projects/${product}`, import.meta.url);
  const at = copyOf(folder, settings.map((pair) => pair.join(" = ")).join("\n"));
  await fixAndRunTenTimes(at);
  for (const text of [...Object.values(secrets), `:${new URL(url).port}/`])
    assert.not.match(specsOf(at).join(""), text);
}

testWith(gitea, onPath("git"))("the checks that --fix writes for Gitea hold ten runs in a row", async () => {
  await holds("gitea", await startGitea("--admin"), { password: "correct-horse" });
});

testWith(meilisearch)("the checks that --fix writes for Meilisearch hold ten runs in a row", async () => {
  const [port, key] = [await freePort(), "sixteen-bytes-or-more"];
  const flags = ["--no-analytics", `--http-addr=127.0.0.1:${port}`, `--master-key=${key}`];
  await startDaemon(join(meilisearch.folder, "bin", "meilisearch"), flags, {}, port);
  await holds("meilisearch", `http://127.0.0.1:${port}`, { master_key: key });
});

testWith(ntfy)("the checks that --fix writes for ntfy hold ten runs in a row", async () => {
  const port = await freePort();
  const config = `listen-http: "127.0.0.1:${port}"\nvisitor-request-limit-exempt-hosts: "127.0.0.1"\n`;
  await startDaemon(join(ntfy.folder, "bin", "ntfy"), ["serve", "-c", "ntfy.yml"], { "ntfy.yml": config }, port);
  await holds("ntfy", `http://127.0.0.1:${port}`);
});

testWith(etcd)("the checks that --fix writes for etcd hold ten runs in a row", async () => {
  const port = await freePort();
  const [url, peer] = [port, await freePort()].map((each) => `http://127.0.0.1:${each}`);
  const flags = [`--listen-client-urls=${url}`, `--advertise-client-urls=${url}`, `--listen-peer-urls=${peer}`];
  flags.push(`--initial-advertise-peer-urls=${peer}`, `--initial-cluster=default=${peer}`);
  await startDaemon(join(etcd.folder, "bin", "etcd"), flags, {}, port);
  await until(async () => (await fetch(`${url}/health`)).ok);
  await holds("etcd", url);
});

test.run();
