import { cli, compare, node, specrun, suite } from "../tools.mjs";

export async function measure(url) {
  const wide = (values) =>
    suite(url, 2000, {
      steps: () => [
        `Request "GET" "/wide/${values}"`,
        'Assert status "200"',
        'Assert jsonpath "$.fieldaa" = "0"',
        'Assert jsonpath "$.fieldba" = "some words"',
      ],
    });
  const audit = (cwd) => node([cli, "audit", "specs/"], cwd, "2000 passed, 0 failed[^]*changes noticed");
  for (const [values, rounds] of [
    [20, 3],
    [200, 1],
  ]) {
    const folder = wide(values);
    await compare(`Auditing 2,000 scenarios, with ${values} values in each response`, 3, {
      "a run": specrun(folder, 2000),
      "an audit": { ...audit(folder), rounds },
    });
  }
}
