import { remembered } from "../../base/once.js";
import { Failure } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";

export type ExpressionNode =
  | { kind: "text"; text: string }
  /** `$name`, or `$$name` if `escaped`. Both are plain text unless the name is known. */
  | { kind: "bare"; name: string; escaped: boolean }
  | { kind: "value"; name: ExpressionNode[]; fallback?: ExpressionNode[]; typed: string }
  /** A macro is another tool's `{{…}}`. */
  | { kind: "math" | "function" | "macro"; body: ExpressionNode[]; typed: string };

interface Open {
  opener: string;
  start: number;
  nodes: ExpressionNode[];
  /** Plain braces that are still open. */
  braces: number;
  depth: number;
}

const TOKEN =
  /\$\$\{|##\{|!!\{|[$#!]\{|\$\$?[\p{L}_][\p{L}\p{M}\p{N}_]*|\{\{(?= ?(?:\.[\p{L}_]|[a-z][\w.]{0,40}::))|[{}]/gu;

/** Whether text needs evaluating at all. */
export function mayHoldExpression(text: string): boolean {
  return /\$[{\p{L}_]|[#!{]\{/u.test(text);
}

/** Text as it must be typed to stay as it is. */
export function escapeExpressions(text: string): string {
  return text.replace(
    /(?<!\$)\$+(?=[\p{L}_])|\{(?=\{ ?(?:\.[\p{L}_]|[a-z][\w.]*::))|([$#!])\{/gu,
    (found, sign?: string) =>
      // A nameless value gives its fallback, which keeps `$` from a name that might be known.
      sign ? sign + found : found === "{" ? "{${:-}" : `\${:-${found}}`,
  );
}

/** Reads text into a tree, in one pass. An opener that is never closed is text. */
export const parseExpressions: (text: string) => ExpressionNode[] = remembered((text) => {
  let open: Open = { opener: "", start: 0, nodes: [], braces: 0, depth: 0 };
  const outer: Open[] = [];
  let at = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (index < at) continue;
    addText(open.nodes, text.slice(at, index));
    at = index + token.length;
    if (token === "}" && open.opener && !open.braces && (open.opener !== "{{" || text[at] === "}")) {
      if (open.opener === "{{") at++;
      const closed = open;
      open = outer.pop() ?? open;
      open.depth = Math.max(open.depth, closed.depth + 1);
      if (open.depth > limits.expressionNesting) throw nestedTooDeep();
      open.nodes.push(nodeOf(closed, text.slice(closed.start, at)));
    } else if (token.length === 2 && token[1] === "{") {
      outer.push(open);
      open = { opener: token, start: index, nodes: [], braces: 0, depth: 0 };
    } else if (token.endsWith("{") || token === "}") {
      open.braces = Math.max(0, open.braces + (token === "}" ? -1 : 1));
      addText(open.nodes, token.slice(-2));
    } else {
      const escaped = token[1] === "$";
      open.nodes.push({ kind: "bare", name: token.slice(escaped ? 2 : 1), escaped });
    }
  }
  addText(open.nodes, text.slice(at));
  if (!outer.length) return open.nodes;
  return [...outer, open].flatMap(({ opener, nodes }) => (opener ? [{ kind: "text", text: opener }, ...nodes] : nodes));
});

/** The plain texts that hold a `{{`, and those that start at an opener which is never closed. */
export function textsLikeMacros(nodes: readonly ExpressionNode[]): string[] {
  return nodes.flatMap((node, at) => {
    if (node.kind !== "text") return [];
    const next = nodes[at + 1];
    if (next?.kind === "text") return node.text + next.text;
    return node.text.includes("{{") ? node.text : [];
  });
}

export function nestedTooDeep(): Failure {
  return new Failure(`Expressions are nested deeper than the limit of ${limits.expressionNesting}`, {
    hint: "Look for a value or template that uses itself.",
  });
}

function addText(nodes: ExpressionNode[], text: string): void {
  if (!text) return;
  const last = nodes.at(-1);
  if (last?.kind === "text") last.text += text;
  else nodes.push({ kind: "text", text });
}

function nodeOf({ opener, nodes }: Open, typed: string): ExpressionNode {
  if (opener !== "${")
    return { kind: opener === "#{" ? "math" : opener === "!{" ? "function" : "macro", body: nodes, typed };
  // The `:-` of a slice, as in ${path[$.a[1:-1]]}, starts no fallback.
  let brackets = 0;
  for (const [at, node] of nodes.entries()) {
    if (node.kind !== "text") continue;
    for (const { 0: token, index } of node.text.matchAll(/[[\]]|:-/g)) {
      if (token !== ":-") brackets += token === "[" ? 1 : -1;
      else if (brackets <= 0) {
        const name: ExpressionNode[] = [...nodes.slice(0, at), { kind: "text", text: node.text.slice(0, index) }];
        const fallback: ExpressionNode[] = [{ kind: "text", text: node.text.slice(index + 2) }, ...nodes.slice(at + 1)];
        return { kind: "value", name, fallback, typed };
      }
    }
  }
  return { kind: "value", name: nodes, typed };
}
