import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseEnvFile } from "../../src/project/env-file.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, lacks, project, spec } from "../support/project.js";

const read = (text: string) => {
  const { properties, problems } = parseEnvFile(text, ".env");
  return [Object.fromEntries(properties.map(({ key, value }) => [key, value])), problems.map(({ span }) => span?.line)];
};

test("lines as people write them", () => {
  const values = {
    "export A = b c  ": "b c",
    "A=pa$$w#rd\\n # note": "pa$$w#rd\\n",
    "A= # note": "",
    'A="x # y\\n\\"z\\" \\d" # note': 'x # y\n"z" \\d',
    "A='C:\\new'": "C:\\new",
    'A="C:\\temp\\"': "C:\\temp\\",
    "A='it's'": "it's",
    'A="one\n# two\nB=3"': "one\n# two\nB=3",
    "A: b=c": "b=c",
  };
  for (const [text, A] of Object.entries(values)) assert.equal(read(`# top\n\n${text}\n`), [{ A }, []], text);
});

test("a bad line is named, and takes no other line with it", () => {
  assert.equal(read('just words\nA="open\nB="b"\nC=c'), [{ B: "b", C: "c" }, [1, 2]]);
});

test("any value comes back from its quotes, and any text can be read", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."aA=\"'`\\n# \n$") });
  fc.assert(
    fc.property(texts, (A) => {
      assert.equal(read(`A=${JSON.stringify(A)}\nB=1`), [{ A, B: "1" }, []]);
      for (const line of read(A)[1] as number[]) assert.ok(line <= A.split("\n").length);
    }),
    fuzzWith(1, 500),
  );
});

test(".env is the weakest, and --env-file ranks just under the system", async () => {
  const made = project({
    ".env": Buffer.from('\ufeffa=root\r\nb=root\r\nraw="${a} !{uuid}"\r\nDB_PASSWORD=hunter22\r\n', "utf16le"),
    "ci.env": "\ufeffc=named\nd=named\ne=\n",
    "env/default/a.properties": "b = property\nc = property\ne = property\n",
    "specs/a.spec": spec('Print "${a} ${b} ${c} ${d} ${e} ${raw} ${DB_PASSWORD}"', "Print placeholders"),
  });
  const expected = "root property named system property ${a} !{uuid} ********";
  const outcome = await made.run("specs/ --env-file ci.env", { env: { d: "system" } });
  ends(outcome, 0, expected);
  lacks(outcome, "hunter22", "a = root", "warning");
  ends(await made.run("--repeat", { env: { d: "system" } }), 0, expected);
});

test("another tool's .env stops no run", async () => {
  const specs = { "specs/a.spec": spec('Assert value "1" is "1"') };
  const folder = await project({ ...specs, ".env/pyvenv.cfg": "home = x" }).run();
  ends(folder, 0);
  lacks(folder, "warning");
  ends(
    await project({ ...specs, ".env": Buffer.from("\0GITCRYPT\0\x01\x02abcdefghijklmnop") }).run(),
    0,
    ".env:1:1: warning",
  );
});

test("curly quotes are kept, with a warning", () => {
  assert.equal(read('A=“b c” # note\nB="“b”"\nC=it’s'), [{ A: "“b c”", B: "“b”", C: "it’s" }, [1]]);
});

test("a value may have 200 lines, and a file 1 MB", async () => {
  const value = (lines: number) => `A="${"\n".repeat(lines - 1)}x"`;
  assert.equal(read(value(200))[1], []);
  assert.match(parseEnvFile(value(201), ".env").problems[0].hint ?? "", "limit of 200 lines");
  const made = project({ "a.env": `A="${"x".repeat(1024 * 1024)}"`, "specs/a.spec": spec('Print "a"') });
  ends(await made.run("specs/ --env-file a.env"), 2, "a.env is larger than the limit of 1 MB");
});

test.run();
