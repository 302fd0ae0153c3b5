import { compileJsonPath } from "../../base/paths/jsonpath.js";
import { segmentsOf } from "../../base/paths/jsonpath-found.js";
import { Failure } from "../../base/problems/failure.js";
import { literalSource } from "../../base/words.js";
import { splitPaths } from "../../steps/checks/comparisons.js";
import { EACH, type Part } from "./parts.js";

const ANY = "\0[^\0]*";

/** The setting `audit_ignore`, as a test of a part. All that is inside a path is ignored with it. */
export async function ignoredPaths(setting: string): Promise<(part: Part) => boolean> {
  const sources: string[] = [];
  for (const path of splitPaths(setting))
    sources.push(path.startsWith("/") ? xPathSource(path) : await jsonPathSource(path));
  if (!sources.length) return () => false;
  const pattern = new RegExp(`^(?:${sources.join("|")})(?:\0|$)`);
  return ({ subject, keys }) =>
    pattern.test(keys.map((key) => (key !== EACH ? `\0${key}` : subject === "xpath" ? "" : "\0*")).join(""));
}

function named(name: string): string {
  return `\0${literalSource(name)}`;
}

async function jsonPathSource(path: string): Promise<string> {
  await compileJsonPath(path);
  const sources = segmentsOf(path).map(({ text }) => {
    const bare = text.replace(/^\.\./, ".");
    const name = segmentsOf(`$${bare}`)[0]?.name?.replace(/\\(["'\\/])/g, "$1");
    if (name === undefined && !/^\.?(\*|\[(\*|-?\d+)\])$/.test(bare)) throw notPlain(path);
    return (bare === text ? "" : `(?:${ANY})*`) + (name === undefined ? ANY : named(name));
  });
  if (!sources.length) throw notPlain(path);
  return sources.join("");
}

function xPathSource(path: string): string {
  if (!/^(\/\/?(\*|@?[\p{L}\d_.-]+))+$/u.test(path)) throw notPlain(path);
  return path.replace(
    /(\/\/?)([^/]+)/g,
    (_, slashes: string, name: string) => (slashes === "//" ? `(?:${ANY})*` : "") + (name === "*" ? ANY : named(name)),
  );
}

function notPlain(path: string): Failure {
  return new Failure(`The setting audit_ignore cannot take ${path}`, {
    hint: "Name a part of the body with a path that has no filter, such as $.meta, $..etag, $.items[*].url or //debug.",
  });
}
