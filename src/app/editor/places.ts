import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Range } from "vscode-languageserver";
import type { Span } from "../../base/problems/problem.js";

// Both count UTF-16 units. A span counts from 1, and the protocol from 0.

export function rangeOn(line: number, from: number, to: number): Range {
  return { start: { line, character: from }, end: { line, character: to } };
}

/** A span without a length stands for its whole line. An editor cuts a range at the line's end. */
export function rangeOf({ line, column, length, text }: Span): Range {
  return rangeOn(line - 1, column - 1, length ? column - 1 + length : text.length || 1000);
}

export function locationOf(span: Span, root: string): Location {
  return { uri: uriOf(resolve(root, span.file)), range: rangeOf(span) };
}

export function uriOf(path: string): string {
  return pathToFileURL(path).href;
}

/** Undefined for what is not a file, such as a buffer that was never saved. */
export function pathOf(uri: string): string | undefined {
  try {
    // Editors differ in the letter case of a Windows drive.
    return resolve(fileURLToPath(uri)).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  } catch {
    return undefined;
  }
}
