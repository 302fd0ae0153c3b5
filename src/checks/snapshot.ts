import { existsSync } from "node:fs";
import { join } from "node:path";
import { Failure, Mismatch } from "../problems/failure.js";
import { withPlainLineEnds } from "../project/decode.js";
import { isInside } from "../project/files.js";
import { xpathEngine } from "../query/content.js";
import { isObject, type Json, jsonText, memberOf, sameJson } from "../query/json.js";
import { compileJsonPath, rooted } from "../query/jsonpath.js";
import { type Match, savedText } from "../query/match.js";
import { parseJson } from "../query/parse-json.js";
import type { Scenario } from "../scenario/scenario.js";
import { quote } from "../support/words.js";
import { type Found, single } from "./found.js";

/** A value as a snapshot file holds it, and how to compare it with such a file. */
interface Snapshot {
  extension: string;
  text: string;
  /** Undefined if they are the same. */
  differences(stored: string, name: string): Promise<{ expected: string; actual: string } | undefined>;
}

/** Compares with a file in resources/snapshots/. Only --update-snapshots writes one. */
export async function matchesSnapshot(found: Found, name: string, ignoring: string, scenario: Scenario): Promise<void> {
  const { files, run } = scenario;
  const snapshot = await snapshotOf(single(found), splitPaths(ignoring));
  const folder = join(files.root, "resources", "snapshots");
  const path = files.resolve(`${name.trim().replace(/\.(json|xml|txt)$/i, "")}${snapshot.extension}`, folder);
  if (!name.trim() || /[<>:"|?*]/.test(name) || !isInside(folder, path)) {
    throw new Failure(`${quote(name)} cannot be a snapshot's name`, {
      hint: "Use letters, digits, spaces and dashes.",
    });
  }
  const shownPath = files.display(path);
  const exists = existsSync(path);
  const compare = (): ReturnType<Snapshot["differences"]> => snapshot.differences(files.readText(path), shownPath);
  if (run.updateSnapshots) {
    if (exists && !(await compare().catch(() => true))) return;
    files.write(path, `${snapshot.text}\n`);
    scenario.print(`Wrote ${shownPath}`);
    if (run.secrets.mask(snapshot.text) !== snapshot.text)
      scenario.warn(`${shownPath} holds a secret`, 'Leave it out with "ignoring" before you share the file.');
    return;
  }
  if (!exists)
    throw new Failure(`There is no snapshot ${shownPath}`, {
      hint: "Run once with --update-snapshots to write it, then check that it is right.",
    });
  const compared = await compare();
  if (compared)
    throw new Mismatch(`${found.label} differs from the snapshot ${shownPath}`, {
      compared,
      hint: "If the change is right, run with --update-snapshots.",
    });
}

async function snapshotOf(match: Match, ignored: readonly string[]): Promise<Snapshot> {
  const json = match.kind === "json" ? match.value : match.kind === "body" ? match.json() : undefined;
  const text = json === undefined ? withPlainLineEnds(savedText(match)) : "";
  const markup = match.kind === "element" || (ignored.length > 0 && text.trimStart().startsWith("<"));
  if (json !== undefined || (ignored.length && !markup && match.kind === "body")) {
    const actual = await without(
      json === undefined && match.kind === "body" ? await match.data() : (json ?? null),
      ignored,
    );
    const differences: Snapshot["differences"] = async (stored, name) => {
      const expected = await without(parseJson(stored, name), ignored);
      return sameJson(expected, actual)
        ? undefined
        : { expected: jsonText(expected, 2, true), actual: jsonText(actual, 2, true) };
    };
    return { extension: ".json", text: jsonText(actual, 2), differences };
  }
  if (ignored.length && !markup)
    throw new Failure("Only parts of JSON, YAML or XML can be ignored, and this is plain text", {
      hint: 'Leave out "ignoring".',
    });
  const form = async (source: string, name: string): Promise<string> =>
    markup ? (await xpathEngine()).canonicalOf(source, name, ignored) : source;
  const actual = await form(text, "The value");
  const differences: Snapshot["differences"] = async (stored, name) => {
    const expected = await form(stored.replace(/\n$/, ""), name);
    return expected === actual ? undefined : { expected, actual };
  };
  return { extension: markup ? ".xml" : ".txt", text, differences };
}

/** A copy in which the matches of the paths are gone. A list keeps its length. */
async function without(value: Json, paths: readonly string[]): Promise<Json> {
  if (!paths.length) return value;
  const { locateStandard } = await import("../query/jsonpath-standard.js");
  const copy = parseJson(jsonText(value), "The value");
  for (const path of paths) {
    await compileJsonPath(path);
    for (const way of locateStandard(rooted(path), value)) {
      const last = way.at(-1);
      if (last === undefined)
        throw new Failure(`Ignoring ${path} would leave nothing to compare`, {
          hint: "Name the parts that change, as in $.id, $.created.",
        });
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

/** At commas and line ends that are outside brackets. */
function splitPaths(text: string): string[] {
  const paths = [""];
  let depth = 0;
  for (const char of text) {
    depth += Number("[(".includes(char)) - Number("])".includes(char));
    if (depth <= 0 && ",\n".includes(char)) paths.push("");
    else paths[paths.length - 1] += char;
  }
  return paths.map((path) => path.trim()).filter(Boolean);
}
