import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ignoredPaths } from "../../src/app/audit/ignored-paths.js";
import { parseJson } from "../../src/base/data/parse-json.js";
import { base64, formDecode, formEncode, fromBase64 } from "../../src/base/encodings.js";
import { jsonPathOf, segmentsOf } from "../../src/base/paths/jsonpath-found.js";
import { fromPythonPath } from "../../src/base/paths/jsonpath-python.js";
import { Failure } from "../../src/base/problems/failure.js";
import { splitPaths } from "../../src/steps/checks/comparisons.js";
import { byClaim } from "../../src/steps/subjects/find.js";
import { fuzz, madeOf } from "../support/fuzz.js";

const anyText = fc.string({ unit: "grapheme" });
const keys = fc.array(fc.oneof(fc.nat(9), madeOf(..."ab.,[]()'\"\\ *$é")), { minLength: 1, maxLength: 4 });

async function valueOrFailure(work: () => unknown) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
}

test("any text comes back from Base64 and from a form's encoding", () => {
  const property = fc.property(anyText, (text) => {
    assert.equal([fromBase64(base64(text)), formDecode(formEncode(text))], [text, text]);
  });
  fc.assert(property, fuzz);
  assert.ok(formDecode("%E2%82%AC".repeat(1_500_000)) === "€".repeat(1_500_000));
});

test("a written path is cut into one segment for each key, and a list of paths into its paths", () => {
  const property = fc.property(fc.array(keys, { maxLength: 3 }), (all) => {
    const paths = all.map(jsonPathOf);
    assert.equal(splitPaths(paths.join(", ")), paths);
    for (const [at, path] of paths.entries())
      assert.equal(
        segmentsOf(path).map(({ plural }) => plural),
        all[at].map(() => false),
        path,
      );
  });
  fc.assert(property, fuzz);
});

test("Python's spelling leaves a standard path as it is", () => {
  fc.assert(
    fc.property(keys.map(jsonPathOf), (path) => fromPythonPath(path) === path),
    fuzz,
  );
});

test("audit_ignore takes a written path for its own part, and no other", async () => {
  const names = fc.array(madeOf(..."ab.,[]()'\"\\ $é"), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(names, async (keys) => {
    const ignores = await ignoredPaths(jsonPathOf(keys));
    assert.ok(ignores({ subject: "jsonpath", keys } as never), jsonPathOf(keys));
    assert.not.ok(ignores({ subject: "jsonpath", keys: [`${keys[0]}x`, ...keys.slice(1)] } as never));
  });
  await fc.assert(property, fuzz);
});

test("a JWT gives its claims", async () => {
  const property = fc.asyncProperty(anyText, fc.constantFrom("", "Bearer "), async (value, scheme) => {
    const payload = Buffer.from(JSON.stringify({ value })).toString("base64url");
    assert.equal((await byClaim("$.value", `${scheme}e30.${payload}.c2ln`)).matches, [{ kind: "json", value }]);
  });
  await fc.assert(property, fuzz);
  const deep = Buffer.from(`{"a": ${"[".repeat(1000)}${"]".repeat(1000)}}`).toString("base64url");
  assert.throws(() => byClaim("$.a", `e30.${deep}.`), /limit of 1,000 levels/);
});

test("any text gives each of these readers a value or a failure for users", async () => {
  const readers = [fromBase64, formDecode, segmentsOf, fromPythonPath, ignoredPaths, (text) => byClaim("$", text)];
  const property = fc.asyncProperty(madeOf(..."$.[]'\"\\*/@=?(),a0 ", "%c3", "%41", "e30"), async (text) => {
    for (const read of readers) await valueOrFailure(() => read(text));
  });
  await fc.assert(property, fuzz);
});

test("a stray sign in JSON is named with its line", () => {
  const property = fc.property(
    fc.array(fc.jsonValue(), { minLength: 1 }),
    fc.nat(),
    fc.constantFrom(..."“'/\u00a0"),
    (list, place, sign) => {
      const lines = JSON.stringify(list, null, 1).split("\n");
      const at = place % lines.length;
      lines[at] = sign + lines[at];
      assert.throws(() => parseJson(lines.join("\n"), "It"), new RegExp(`line ${at + 1}\\b`));
    },
  );
  fc.assert(property, fuzz);
});

test.run();
