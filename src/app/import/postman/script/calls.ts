import type { AnyNode, CallExpression, NewExpression } from "acorn";
import { apiCall } from "./api.js";
import type { Context } from "./context.js";
import { type Check, giveUp, isGivingUp, type Meaning, membersOf, UNDEFINED } from "./meaning.js";
import { methodCall } from "./methods.js";
import { isHarmless, sourceOf } from "./syntax.js";

export function callMeaning(node: CallExpression | NewExpression, context: Context): Meaning {
  const { callee } = node;
  const name = sourceOf(callee);
  if (/^console\.\w+$/.test(name)) {
    for (const argument of node.arguments) touch(argument, context);
    return UNDEFINED;
  }
  let target: Meaning | undefined;
  if (callee.type === "MemberExpression") {
    const owner = context.value(callee.object);
    const key = !callee.computed && callee.property.type === "Identifier" ? callee.property.name : giveUp();
    if (owner.kind === "response") return apiCall(`response.${key}`, [], context);
    target = owner.kind === "api" ? { kind: "api", name: `${owner.name}.${key}` } : membersOf(owner)?.get(key);
    if (!target)
      return methodCall(owner, key, argumentsOf(node, context, owner.kind === "assertion" ? key : ""), context);
  } else target = context.value(callee);
  if (target.kind !== "api") return context.invoke(target, argumentsOf(node, context, ""));
  const [first, second] = node.arguments;
  if (target.name === "pm.test" && first) {
    context.test(titleOf(first, context), second && context.value(second));
    return { kind: "api", name: "pm" };
  }
  if (target.name === "pm.test.skip") return UNDEFINED;
  const args = argumentsOf(node, context, target.name === "pm.expect" ? "equal" : "");
  return apiCall(`${node.type === "NewExpression" ? "new " : ""}${target.name}`, args, context);
}

/** What follows the last argument that a check `word` takes is only a message. */
function argumentsOf(node: CallExpression | NewExpression, context: Context, word: string): Meaning[] {
  const takesMore =
    !word || /^(keys?|within|header|jsonBody|jsonSchema|property|ownProperty|haveOwnProperty)$/.test(word);
  if (!takesMore) for (const message of node.arguments.slice(1)) touch(message, context);
  return node.arguments.slice(0, takesMore ? undefined : 1).map((each) => context.value(each));
}

/** Follows an expression whose value is not needed, for what it changes and for what would make it throw. */
export function touch(node: AnyNode, context: Context): void {
  if (!isHarmless(node)) {
    context.meaning(node);
    return;
  }
  const { entries } = context.exchange;
  const start = entries.length;
  try {
    context.meaning(node);
  } catch (error) {
    if (!isGivingUp(error)) throw error;
  }
  const exact = entries.splice(start).filter((entry) => /^(there|not null)$/.test((entry as Check).fact?.is ?? ""));
  context.emit(exact.filter((entry) => (entry as Check).guard && !(entry as Check).words[0]?.includes("every")));
}

/** A test's name, with dots for the parts that are known only when it runs. */
function titleOf(node: AnyNode, context: Context): string {
  if (node.type === "BinaryExpression") return titleOf(node.left, context) + titleOf(node.right, context);
  if (node.type === "TemplateLiteral") {
    const inner = node.expressions.map((each) => titleOf(each, context));
    return node.quasis.map(({ value }, at) => (value.cooked ?? "") + (inner[at] ?? "")).join("");
  }
  const meaning = node.type === "Identifier" ? context.scope.find(node.name)?.meaning : undefined;
  if (node.type === "Literal") return String(node.value);
  touch(node, context);
  return meaning?.kind === "known" && typeof meaning.value !== "object" ? String(meaning.value) : "…";
}
