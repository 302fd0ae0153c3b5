import { type Json, jsonText, sameJson } from "../../base/data/json.js";
import { parseJson, tryJson } from "../../base/data/parse-json.js";
import { xpathEngine } from "../../base/paths/content.js";
import { type Match, savedText } from "../../base/paths/match.js";
import { Mismatch } from "../../base/problems/failure.js";
import { withPlainLineEnds } from "../../project/decode.js";
import type { ProjectFiles } from "../../project/files.js";
import { splitPaths, summary, without } from "./comparisons.js";

export const EXTENSIONS = [".json", ".xml", ".txt", ".bin"] as const;

/** A value as a snapshot file holds it, and how to compare it with such a file. */
export interface Snapshot {
  extension: (typeof EXTENSIONS)[number];
  /** As in "The body is JSON". */
  kind: string;
  content: string | Buffer;
  /** Undefined if they are the same. */
  differences(path: string, files: ProjectFiles): Promise<{ expected: string; actual: string } | undefined>;
}

export async function snapshotOf(match: Match, ignoring: string): Promise<Snapshot> {
  const ignored = splitPaths(ignoring);
  const json = await jsonOf(match);
  if (json !== undefined) return jsonSnapshot(await without(json, ignored), ignored);
  const text = withPlainLineEnds(savedText(match));
  const html = match.kind === "body" && match.mediaType === "text/html";
  if (match.kind === "element" || (!html && text.trimStart().startsWith("<"))) {
    try {
      return await xmlSnapshot(text, ignored);
    } catch (error) {
      // Text that only starts like XML is text.
      if (ignored.length || !(error instanceof Mismatch)) throw error;
    }
  }
  if (ignored.length) {
    throw new Mismatch(`Only parts of JSON, YAML or XML can be ignored, and this is ${html ? "HTML" : "plain text"}`, {
      hint: html
        ? 'Take the snapshot of an element, as in: Assert xpath "//main" matches snapshot'
        : 'Leave out "ignoring".',
    });
  }
  const bytes = match.kind === "body" && /[\0-\b\ufffd]/.test(text) && match.bytes;
  return bytes ? binarySnapshot(bytes) : textSnapshot(text);
}

async function jsonOf(match: Match): Promise<Json | undefined> {
  if (match.kind === "json") return match.value;
  if (match.kind === "body") return /ya?ml$/.test(match.mediaType ?? "") ? match.data() : match.json();
  return match.kind === "text" && /^\s*[[{]/.test(match.text) ? tryJson(match.text) : undefined;
}

function jsonSnapshot(actual: Json, ignored: readonly string[]): Snapshot {
  return {
    extension: ".json",
    kind: "JSON",
    content: `${jsonText(actual, 2)}\n`,
    async differences(path, files) {
      const stored = parseJson(files.readText(path), files.display(path));
      // The file is usually without the ignored parts already, and a filter might find others in it.
      if (sameJson(stored, actual)) return undefined;
      const expected = await without(stored, ignored);
      if (sameJson(expected, actual)) return undefined;
      return { expected: jsonText(expected, 2, true), actual: jsonText(actual, 2, true) };
    },
  };
}

async function xmlSnapshot(xml: string, ignored: readonly string[]): Promise<Snapshot> {
  const { canonicalOf, xmlWithout } = await xpathEngine();
  const actual = canonicalOf(xml, "The value", ignored);
  return {
    extension: ".xml",
    kind: "XML",
    content: `${xmlWithout(xml, "The value", ignored)}\n`,
    async differences(path, files) {
      const expected = canonicalOf(files.readText(path), files.display(path), ignored);
      return expected === actual ? undefined : { expected, actual };
    },
  };
}

function textSnapshot(actual: string): Snapshot {
  return {
    extension: ".txt",
    kind: "text",
    content: `${actual}\n`,
    async differences(path, files) {
      const expected = files.readText(path).replace(/\n$/, "");
      return expected === actual ? undefined : { expected, actual };
    },
  };
}

function binarySnapshot(actual: Buffer): Snapshot {
  return {
    extension: ".bin",
    kind: "binary data",
    content: actual,
    async differences(path, files) {
      const expected = files.readBytes(path);
      return expected.equals(actual) ? undefined : { expected: summary(expected), actual: summary(actual) };
    },
  };
}
