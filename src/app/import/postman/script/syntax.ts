import { type AnyNode, parse } from "acorn";

const anyOf = (names: string): RegExp => new RegExp(`^(${names.replace(/\s+/g, "|")})$`);
/** Functions and methods that change nothing and check nothing. */
const HARMLESS_FUNCTIONS = anyOf(`String Number Boolean Date Set Ajv RegExp require moment parseInt parseFloat isNaN
  btoa atob (en|de)codeURI(Component)? xml2Json`);
const HARMLESS_METHODS =
  anyOf(`log info warn error debug table get get(Time|FullYear|Month|Date|Day|Hours|Minutes|Path\\w*|Host|Query\\w*|Response\\w+|\\w+Variable) to[A-Z]\\w* has json text parse stringify
  replaceIn isArray isInteger keys values entries hasOwnProperty trim\\w* split join slice substring substr replace
  replaceAll normalize match test concat includes indexOf startsWith endsWith charAt pad\\w+ repeat floor ceil round abs
  min max random now format compile size all count`);
/** These are as harmless as the function that they are given. */
const LOOPS = anyOf("map filter find findIndex some every forEach each reduce");
const CHANGING =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|add|subtract|delete|assign|utc|set[A-Z]\w*|startOf|endOf)$/;

/** Each node knows the text that it is from. Undefined if that is not JavaScript. */
export function statementsOf(text: string): AnyNode[] | undefined {
  try {
    const allowed = { allowReturnOutsideFunction: true, allowAwaitOutsideFunction: true };
    return parse(text, { ecmaVersion: "latest", directSourceFile: text, ...allowed }).body;
  } catch {
    return undefined;
  }
}

/** Without the indent that its first line had. */
export function sourceOf(node: AnyNode): string {
  const { start, end, sourceFile: text = "" } = node as AnyNode & { sourceFile?: string };
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
  return text.slice(start, end).replaceAll(`\n${indent}`, "\n");
}

export function isFunction({ type }: AnyNode): boolean {
  return type.includes("Function");
}

/** A node and all in it. A name after a dot, or before a colon, is left out. */
export function nodesIn(root: AnyNode, intoFunctions = true): AnyNode[] {
  const nodes = [root];
  for (const node of nodes) {
    if (!intoFunctions && isFunction(node)) continue;
    for (const [key, value] of Object.entries(node)) {
      if ((key === "property" || key === "key") && "computed" in node && !node.computed) continue;
      for (const inner of [value].flat()) if (typeof inner?.type === "string") nodes.push(inner);
    }
  }
  return nodes;
}

export function namesUsedBy(root: AnyNode): string[] {
  return [...new Set(nodesIn(root).flatMap((node) => (node.type === "Identifier" ? node.name : [])))];
}

function calleeName(node: AnyNode): string | undefined {
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const name = node.callee.type === "MemberExpression" && !node.callee.computed ? node.callee.property : node.callee;
  return name.type === "Identifier" ? name.name : "";
}

/** What a node assigns to or changes, if anything. */
function targetOf(node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression" || (node.type === "UnaryExpression" && node.operator === "delete"))
    return node.argument;
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  if (!CHANGING.test(calleeName(node) ?? "")) return undefined;
  return calleeName(node) === "assign" ? node.arguments[0] : node.callee.object;
}

/** The variables that it assigns to, or whose contents it changes. */
export function namesChangedBy(root: AnyNode): string[] {
  return nodesIn(root).flatMap((node) => {
    let target = targetOf(node);
    while (target?.type === "MemberExpression") target = target.object;
    return target && /Identifier|Pattern/.test(target.type) ? namesUsedBy(target) : [];
  });
}

/** Whether running it can do no more than print, and declare variables of its own. */
export function isHarmless(root: AnyNode): boolean {
  const leaves = nodesIn(root, false).some(({ type }) => /^(Return|Break|Continue)Statement$/.test(type));
  return (
    !leaves &&
    nodesIn(root).every((node) => {
      if (node.type === "MemberExpression") return !/\.(to|should)$|^pm\.test$/.test(sourceOf(node));
      if (/^(Throw|Await|TaggedTemplate)/.test(node.type) || targetOf(node)) return false;
      if (node.type !== "CallExpression" && node.type !== "NewExpression") return true;
      const name = calleeName(node) ?? "";
      if (node.callee.type !== "MemberExpression") return HARMLESS_FUNCTIONS.test(name);
      return HARMLESS_METHODS.test(name) || (LOOPS.test(name) && node.arguments.some(isFunction));
    })
  );
}

/** Whether it fails the test whenever it runs. */
export function alwaysFails(node: AnyNode): boolean {
  if (node.type === "BlockStatement") return node.body.some(alwaysFails);
  if (node.type === "ThrowStatement") return true;
  if (node.type !== "ExpressionStatement") return false;
  const { expression } = node;
  const inner =
    expression.type === "CallExpression" && sourceOf(expression.callee) === "pm.test" && expression.arguments[1];
  if (inner && (inner.type === "FunctionExpression" || inner.type === "ArrowFunctionExpression"))
    return alwaysFails(inner.body);
  return /^(pm\.)?expect(\.fail\(|\(false\)\.to\.be\.true)|^tests\[.*\]\s*=\s*false$/.test(sourceOf(expression));
}
