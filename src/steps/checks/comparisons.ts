import { createHash } from "node:crypto";
import { isObject, type Json, jsonText, memberOf, sameJson } from "../../base/data/json.js";
import { parseJson } from "../../base/data/parse-json.js";
import { xpathEngine } from "../../base/paths/content.js";
import { dataOf, type Found, single } from "../../base/paths/found.js";
import { compileJsonPath, rooted } from "../../base/paths/jsonpath.js";
import { savedText } from "../../base/paths/match.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";
import { withTimeLimit } from "../../base/time-limit.js";
import { count } from "../../base/words.js";
import { tryText } from "../../project/decode.js";
import type { ProjectFiles } from "../../project/files.js";
import { CHECK_IT } from "./check.js";
import { jsonMismatch } from "./equality.js";

// Comparing whole documents, but for the parts that are ignored.

export async function equalsIgnoring(found: Found, expected: string, ignoring: string): Promise<void> {
  const paths = splitPaths(ignoring);
  if (expected.trimStart().startsWith("<")) {
    const { canonicalOf } = await xpathEngine();
    const compared = {
      expected: canonicalOf(expected, "The expected value", paths),
      actual: canonicalOf(savedText(single(found)), found.label, paths),
    };
    if (compared.expected === compared.actual) return;
    throw new Mismatch(`${found.label} is not the expected XML`, { compared, hint: CHECK_IT });
  }
  const wanted = await without(parseJson(expected, "The expected value"), paths);
  if (/^(\{\}|\[(null,?)*\])$/.test(jsonText(wanted)) && paths.some((path) => /^\$?(\.\.?\*|\[\*\])$/.test(path)))
    throw nothingLeft(ignoring);
  const actual = await without(await dataOf(found), paths);
  if (!sameJson(actual, wanted)) throw jsonMismatch(found.label, actual, wanted);
}

export function equalsFile(found: Found, typed: string, files: ProjectFiles): void {
  const expected = files.readBytes(files.resolve(typed));
  const match = single(found);
  const actual = (match.kind === "body" && match.bytes) || Buffer.from(savedText(match));
  if (actual.equals(expected)) return;
  const bare = (bytes: Buffer): string | undefined => tryText(bytes)?.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const text = bare(expected);
  throw new Mismatch(`${found.label} differs from the file ${typed}`, {
    details: [`It has ${summary(actual)}`, `The file has ${summary(expected)}`],
    hint:
      text !== undefined && text === bare(actual)
        ? "They differ only in line ends, encoding or a byte order mark, which an editor, PowerShell or git may have changed."
        : 'To look at what came, put this above the check: * Save file "downloads/actual"',
  });
}

export function summary(bytes: Buffer): string {
  return `${count(bytes.length, "byte")}, SHA-256 ${createHash("sha256").update(bytes).digest("hex")}`;
}

function nothingLeft(path: string): Failure {
  return new Failure(`Ignoring ${path} would leave nothing to compare`, {
    hint: "Name the parts that change, as in $.id, $.created.",
  });
}

/** A copy in which the matches of the paths are gone. A list keeps its length. */
export async function without(value: Json, paths: readonly string[]): Promise<Json> {
  if (!paths.length) return value;
  const { locateStandard } = await import("../../base/paths/jsonpath-standard.js");
  const copy = parseJson(jsonText(value), "The value");
  for (const path of paths) {
    await compileJsonPath(path);
    for (const way of withTimeLimit(`The path ${path}`, () => locateStandard(rooted(path), value))) {
      const last = way.at(-1);
      if (last === undefined) throw nothingLeft(path);
      const parent = way
        .slice(0, -1)
        .reduce<Json | undefined>(
          (node, key) => (Array.isArray(node) ? node[Number(key)] : memberOf(node, String(key))),
          copy,
        );
      if (Array.isArray(parent)) parent[Number(last)] = null;
      else if (isObject(parent)) delete parent[last];
    }
  }
  return copy;
}

/** At commas and line ends that are outside brackets. A bracket in quotes is text. */
export function splitPaths(text: string): string[] {
  const paths = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(/(?<=[[(,=] ?)(["'])(?:\\.|(?!\1)[^\\])*\1(?= ?[\]),&|])|./gs)) {
    depth += Number(piece === "[" || piece === "(") - Number(piece === "]" || piece === ")");
    if (depth <= 0 && (piece === "," || piece === "\n")) paths.push("");
    else paths[paths.length - 1] += piece;
  }
  return paths.map((path) => path.trim()).filter(Boolean);
}
