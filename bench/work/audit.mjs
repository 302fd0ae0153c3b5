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
  await compare("Auditing 2,000 scenarios", 5, {
    "a run, 20 values each": specrun(wide(20), 2000),
    "an audit, 20 values each": audit(wide(20)),
    "an audit, 200 values each": audit(wide(200)),
  });
}
