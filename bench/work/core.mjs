import { cli, compare, floor, node, specrun, suite, usualSteps } from "../tools.mjs";

export async function measure(url) {
  await compare("Ten times as many, in one file", 3, {
    "2,000 scenarios": specrun(suite(url, 2000, { perFile: 2000 }), 2000),
    "20,000 scenarios": { ...specrun(suite(url, 20_000, { perFile: 20_000 }), 20_000), rounds: 1 },
  });
  await compare("1,000 scenarios in 100 files, 50 at once, against a server that takes 50 ms", 3, {
    floor: floor(`${url}/slow`, 1000, 50),
    "specrun -p -n 50": specrun(
      suite(url, 1000, { perFile: 10, steps: (id) => usualSteps(id, `/slow/${id}`) }),
      1000,
      "-p",
      "-n",
      "50",
    ),
  });
  for (const [layout, perFile] of [
    ["one file", 20_000],
    ["files of 20", 20],
  ]) {
    const check = (count) => node([cli, "check"], suite(url, count, { perFile }), "0 errors");
    await compare(`check, in ${layout}`, 3, { "2,000 scenarios": check(2000), "20,000 scenarios": check(20_000) });
  }
}
