import { truncateSync } from "node:fs";
import { join } from "node:path";
import { cli, compare, here, median, node, specrun, suite, time } from "../tools.mjs";

export async function measure(url) {
  const fetching = (path, ...checks) => ({
    steps: () => [`Request "GET" "${path}"`, 'Assert status "200"', ...checks],
  });
  const check = 'Assert jsonpath "$.name" = "Ann"';
  const parse = `fetch("${url}/large/50").then((response) => response.text()).then((text) => {
    const started = performance.now();
    JSON.parse(text);
    console.log(performance.now() - started);
  })`;
  const parsing = [];
  for (let round = 0; round < 3; round++) parsing.push(Number((await time(node(["-e", parse]))).stdout));
  const [without, checked] = Object.values(
    await compare("A response of 50 MB", 3, {
      "only received": specrun(suite(url, 1, fetching("/large/50")), 1),
      "with one jsonpath check": specrun(suite(url, 1, fetching("/large/50", check)), 1),
    }),
  );
  console.log(
    `  The check takes ${((checked - without) / median(parsing)).toFixed(2)} x JSON.parse, which takes ${median(parsing).toFixed(0)} ms`,
  );

  const upload = suite(url, 1, {
    more: { "large.bin": "" },
    steps: () => ['With file "file": "large.bin"', 'Request "POST" "/upload"', 'Assert status "200"'],
  });
  truncateSync(join(upload, "large.bin"), 500 * 1024 * 1024);
  await compare("An upload of 500 MB", 3, { specrun: specrun(upload, 1) });

  const capped = ["--max-old-space-size=256", cli, "specs/", "--reporter", "junit,json,html"];
  await compare("2,000 responses of 1 MB, all reports on, under a 256 MB heap", 1, {
    "a bare loop that parses them": node([join(here, "parse-floor.cjs"), `${url}/large/1`, "2000"]),
    specrun: node(capped, suite(url, 2000, fetching("/large/1", check)), "2000 passed, 0 failed"),
  });
}
