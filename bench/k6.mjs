// k6 is a Go program, so it comes from the PATH or from conda-forge. Its usage report and its REST API stay off.
import { join } from "node:path";
import { tsImport } from "tsx/esm/api";
import { folderWith } from "./tools.mjs";

const { fromCondaForge, onPath } = await tsImport("../tests/real/programs.ts", import.meta.url);

/** The command's path. If it cannot be had, this says why, and gives nothing. */
export async function findK6() {
  const own = onPath("k6");
  if (!own.missing) return join(own.folder, "k6");
  const { folder, missing } = await fromCondaForge("k6");
  if (!missing) return join(folder, "bin", "k6");
  console.log(`\nk6 is left out: ${missing}`);
  return undefined;
}

/** One user runs the scenario `count` times. k6 keeps figures for each address, unless all are given one `name`. */
export function k6(command, url, count, name) {
  const script = `import { check } from "k6";
import http from "k6/http";

export const options = { vus: 1, iterations: ${count}, thresholds: { checks: ["rate==1"] } };

export default function () {
  const id = __ITER + 1;
  const response = http.get("${url}/users/" + id, { headers: { "X-Trace": "t-" + id }, tags: ${JSON.stringify({ name })} });
  const body = response.json();
  check(response, { status: () => response.status === 200, id: () => body.id === id, name: () => body.name === "Ann" });
}
`;
  return {
    command,
    args: ["run", "--no-usage-report", "--address", "", "--quiet", "--no-color", "users.js"],
    cwd: folderWith({ "users.js": script }),
    expected: `100.00% +${count * 3} out of ${count * 3}`,
    watchMemory: true,
  };
}
