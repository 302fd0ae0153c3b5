import { basename } from "node:path";
import { type Problem, startOf, warningAt } from "../base/problems/problem.js";

/** Notepad adds .txt to a name that it does not know, and Windows may hide that it did. */
export function savedAsText(file: string): Problem {
  const hint = `Rename it without the .txt, to ${basename(file).slice(0, -".txt".length)}`;
  return warningAt(startOf(file), "This file is not read, since its name ends in .txt", hint);
}
