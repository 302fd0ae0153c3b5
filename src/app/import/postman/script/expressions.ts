import type { AnyNode, LogicalExpression, MemberExpression, UnaryExpression } from "acorn";
import { jsonText } from "../../../../base/data/json.js";
import { tryJson } from "../../../../base/data/parse-json.js";
import { partsOf, placeholder } from "../../text.js";
import { apiCall, apiMember, responseMember } from "./api.js";
import { callMeaning } from "./calls.js";
import { asGuard, guard } from "./checks.js";
import { claimOf, opposite, present } from "./claims.js";
import type { Context } from "./context.js";
import { copyOf, pick } from "./lists.js";
import {
  asText,
  child,
  elementsOf,
  fixedType,
  giveUp,
  isFixed,
  joined,
  known,
  knownOf,
  listOf,
  type Meaning,
  membersOf,
  patternMeaning,
  recordOf,
  stringOf,
  UNDEFINED,
} from "./meaning.js";
import { binary } from "./operators.js";
import { sourceOf } from "./syntax.js";

/** What an expression stands for. The checks in it, and the guards for what it takes for granted, are emitted. */
export function meaningOf(node: AnyNode, context: Context): Meaning {
  const of = (inner: AnyNode | null): Meaning => context.value(inner ?? giveUp());
  switch (node.type) {
    case "Identifier": {
      const binding = context.scope.find(node.name);
      return binding ? (binding.meaning ?? giveUp()) : apiMember(node.name, context);
    }
    case "Literal": {
      const { regex, value, raw = "" } = node;
      if (regex) return patternMeaning(regex.pattern, regex.flags);
      if (typeof value === "number") return known(tryJson(raw) ?? value);
      return value === null || typeof value === "string" || typeof value === "boolean" ? known(value) : giveUp();
    }
    case "TemplateLiteral":
      return joined(
        node.quasis.flatMap(({ value }, at) => [
          known(value.cooked ?? ""),
          ...node.expressions.slice(at, at + 1).map(of),
        ]),
      );
    case "ArrayExpression": {
      const [first] = node.elements;
      if (node.elements.length === 1 && first?.type === "SpreadElement") return copyOf(of(first.argument), context);
      return listOf(node.elements.map(of));
    }
    case "ObjectExpression": {
      const members = node.properties.flatMap((property): [string, Meaning][] => {
        if (property.type === "SpreadElement") return [...(membersOf(of(property.argument)) ?? giveUp())];
        const { key, computed, kind, value } = property;
        return kind === "init"
          ? [[key.type === "Identifier" && !computed ? key.name : String(knownOf(of(key))), of(value)]]
          : giveUp();
      });
      return recordOf(new Map(members));
    }
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return { kind: "function", node, scope: context.scope };
    case "UnaryExpression":
      return unary(node, context);
    case "BinaryExpression":
      return binary(node.operator, of(node.left), of(node.right), context);
    case "LogicalExpression":
      return logical(node, context);
    case "ConditionalExpression": {
      if (/^Math\.random\(\) *[<>]=? *0?\.5$/.test(sourceOf(node.test)))
        return apiCall("_.sample", [listOf([of(node.consequent), of(node.alternate)])], context);
      const claim = claimOf(context.meaning(node.test));
      const holds = claim.decided() ?? giveUp();
      context.emit(claim.steps(holds));
      return of(holds ? node.consequent : node.alternate);
    }
    case "AssignmentExpression": {
      const { left, right, operator } = node;
      const value =
        operator === "=" ? context.meaning(right) : binary(operator.slice(0, -1), of(left), of(right), context);
      context.assign(left, value);
      return value;
    }
    case "UpdateExpression": {
      const before = of(node.argument);
      const after = binary(node.operator.slice(1), binary("*", before, known(1), context), known(1), context);
      context.assign(node.argument, after);
      return node.prefix ? after : before;
    }
    case "SequenceExpression":
      return node.expressions.map(of).at(-1) ?? UNDEFINED;
    case "ChainExpression":
      return context.meaning(node.expression);
    case "MemberExpression":
      return member(node, context);
    case "NewExpression":
    case "CallExpression":
      return callMeaning(node, context);
    default:
      return giveUp();
  }
}

function unary({ operator, argument }: UnaryExpression, context: Context): Meaning {
  if (operator === "!") return { kind: "claim", claim: opposite(claimOf(context.meaning(argument))) };
  const value = present(context.value(argument));
  if (operator === "typeof") {
    const type = value.kind === "undefined" ? value.kind : value.kind === "known" ? fixedType(value) : undefined;
    return type ? known(type.replace(/null|array/, "object")) : { kind: "typeof", of: value };
  }
  if (operator === "+") return apiCall("Number", [value], context);
  return operator === "-" ? known(tryJson(`-${jsonText(knownOf(value))}`) ?? giveUp()) : giveUp();
}

function logical({ operator, ...sides }: LogicalExpression, context: Context): Meaning {
  const left = context.meaning(sides.left);
  if (isFixed(left)) {
    const value = left.kind === "known" ? left.value : undefined;
    const goesOn = operator === "??" ? value === undefined || value === null : Boolean(value) === (operator === "&&");
    return goesOn ? context.meaning(sides.right) : left;
  }
  const [right, guards] = context.guarded(() => context.meaning(sides.right));
  return { kind: "logical", operator, left, right, guards };
}

/** An `&&`, `||` or `??` as a value. Where the choice rests on the response, the usual one is made, and checked. */
export function chosen(meaning: Meaning, context: Context): Meaning {
  if (meaning.kind !== "logical") return meaning;
  const { operator, guards } = meaning;
  const isClaim = (side: Meaning): boolean => side.kind === "claim" || (side.kind === "logical" && isClaim(side.right));
  if (isClaim(meaning.left) && isClaim(meaning.right)) return { kind: "claim", claim: claimOf(meaning) };
  if (operator === "&&") {
    context.emit([...claimOf(meaning.left).steps(true), ...guards]);
    return chosen(meaning.right, context);
  }
  const left = chosen(meaning.left, context);
  const right = chosen(meaning.right, context);
  if (left.kind === "text") {
    const [only, ...others] = partsOf(left.text);
    if (left.state === "set") return left.constant === undefined || left.constant || operator === "??" ? left : right;
    if (typeof only !== "object" || only.kind !== "value" || others.length) return giveUp();
    if (left.state === "unset" && right.kind !== "known" && right.kind !== "text") return right;
    const name = { kind: "name", name: only.name } as const;
    const type = left.state === "unset" ? fixedType(right) : undefined;
    return { kind: "text", text: placeholder(name, ":-", asText(right)), type: type as typeof left.type, state: "set" };
  }
  if (!isFixed(right) || !/^(jsonpath|header|cookie)$/.test(left.kind)) return giveUp();
  const hasDefault = operator === "||" && right.kind === "known" && right.value;
  context.emit(hasDefault ? claimOf(left).steps(true).map(asGuard) : guard(left, "not null"));
  return left;
}

function member(node: MemberExpression, context: Context): Meaning {
  const owner = context.value(node.object);
  const { property } = node;
  if (!node.computed)
    return memberOf(owner, property.type === "Identifier" ? property.name : giveUp(), context, node.optional);
  // As in list[list.length - 1].
  const [, list, back] = /^(.*)\.length\s*-\s*([1-9]\d*)$/s.exec(sourceOf(property)) ?? [];
  if (owner.kind === "jsonpath" && list === sourceOf(node.object)) {
    context.emit(guard(owner, "array"));
    return child(owner, -Number(back));
  }
  const key = context.value(property);
  if (key.kind === "text" && key.type === "number") return pick(owner, key.text, context);
  const value = knownOf(key);
  return memberOf(
    owner,
    typeof value === "number" && Number.isInteger(value) && value >= 0 ? value : stringOf(key),
    context,
    node.optional,
  );
}

export function memberOf(owner: Meaning, key: string | number, context: Context, optional = false): Meaning {
  if (owner.kind === "api") return apiMember(`${owner.name}.${key}`, context);
  if (owner.kind === "response") return responseMember(String(key), context);
  if (owner.kind === "assertion") {
    owner.chain.follow(String(key));
    return owner;
  }
  const [items, members] = [elementsOf(owner), membersOf(owner)];
  if (members) return members.get(String(key)) ?? (key in {} ? giveUp() : UNDEFINED);
  if (items)
    return key === "length" ? known(items.length) : typeof key === "number" ? (items[key] ?? UNDEFINED) : giveUp();
  if (owner.kind === "known") return key === "length" ? known(stringOf(owner).length) : giveUp();
  if (!optional) context.emit(guard(owner.kind === "jsonpath" ? owner : UNDEFINED, "not null"));
  if (owner.kind === "items" && key === (owner.unique ? "size" : "length")) return { kind: "length", of: owner };
  if (key === "length") return { kind: "length", of: owner };
  return owner.kind === "jsonpath" ? child(owner, key) : giveUp();
}
