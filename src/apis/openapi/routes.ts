import { decoded } from "../../base/encodings.js";
import type { Route } from "./model.js";

/** One segment of the file's paths, and those that can follow it. */
interface Branch<T> {
  literal: Map<string, Branch<T>>;
  /** By the text around the templates. Those with the most text come first. */
  templated: { around: string[]; branch: Branch<T> }[];
  routes: T[];
}

function emptyBranch<T>(): Branch<T> {
  return { literal: new Map(), templated: [], routes: [] };
}

/** Finds the operation for a method and a path. Segment by segment, a literal wins over a template. */
export class Routes<T extends Route> {
  private readonly top = emptyBranch<T>();

  constructor(routes: Iterable<T>) {
    for (const route of routes)
      route.path
        .split("/")
        .slice(1)
        .reduce(grow<T>, this.top)
        .routes.push(route);
  }

  /** `path` is as it was sent, without the base path and the query. */
  find(method: string, path: string, accepts: (route: T) => boolean): T | undefined {
    const segments = (path || "/").split("/").slice(1).map(decoded);
    const search = (branch: Branch<T> | undefined, at: number): T | undefined => {
      if (!branch) return undefined;
      const segment = segments[at];
      if (segment === undefined) {
        const routes = branch.routes.filter(accepts);
        return routes.find((route) => route.method === method) ?? routes.find((route) => route.method === "*");
      }
      let found = search(branch.literal.get(segment), at + 1);
      for (const { around, branch: next } of branch.templated)
        if (!found && fits(segment, around)) found = search(next, at + 1);
      return found;
    };
    return search(this.top, 0);
  }
}

function grow<T>({ literal, templated }: Branch<T>, segment: string): Branch<T> {
  const around = segment.split(/\{[^{}]+\}/).map(decoded);
  const key = around.join("{}");
  if (around.length === 1) {
    const branch = literal.get(key) ?? emptyBranch();
    literal.set(key, branch);
    return branch;
  }
  const known = templated.find((each) => each.around.join("{}") === key);
  if (known) return known.branch;
  const branch = emptyBranch<T>();
  templated.push({ around, branch });
  templated.sort((a, b) => b.around.join("").length - a.around.join("").length);
  return branch;
}

/** Each template stands for at least one character. */
function fits(segment: string, [first = "", ...rest]: readonly string[]): boolean {
  const last = rest.pop() ?? "";
  if (!segment.startsWith(first) || !segment.endsWith(last)) return false;
  let end = first.length;
  for (const text of rest) {
    const start = segment.indexOf(text, end + 1);
    if (start < 0) return false;
    end = start + text.length;
  }
  return end < segment.length - last.length;
}
