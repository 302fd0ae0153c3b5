import { isObject } from "../../../../base/data/json.js";
import { check, guard, schemaCheck } from "./checks.js";
import { claimOf, present } from "./claims.js";
import { equalTo, oneOf, ordered } from "./comparisons.js";
import { fitting, havingKeys, havingMembers, including, matching } from "./contents.js";
import type { Context } from "./context.js";
import {
  type Check,
  child,
  elementsOf,
  fixedType,
  giveUp,
  known,
  knownOf,
  type Meaning,
  membersOf,
  ROOT,
  STATUS,
  stringOf,
  UNDEFINED,
} from "./meaning.js";
import { existing, hasLength, hasType, nullish, type Order, truthy } from "./shapes.js";

const FILLERS = /^(to|be|been|is|that|which|and|has|have|with|at|of|same|but|does|still|also|all|own|an?)$/;
const ORDER_WORDS: [RegExp, Order][] = [
  [/^(above|gt|greaterThan)$/, ">"],
  [/^(least|gte|greaterThanOrEqual)$/, ">="],
  [/^(below|lt|lessThan)$/, "<"],
  [/^(most|lte|lessThanOrEqual)$/, "<="],
];
const CODES = new Map(
  Object.entries({
    ok: 200,
    accepted: 202,
    withoutContent: 204,
    badRequest: 400,
    unauthorized: 401,
    unauthorised: 401,
    forbidden: 403,
    notFound: 404,
    notAcceptable: 406,
    rateLimited: 429,
  }),
);
const CLASSES = new Map(
  Object.entries({ info: "1", success: "2", redirection: "3", clientError: "4", serverError: "5", error: "[45]" }),
);
const BODY: Meaning = { kind: "body" };

/** A chain of assertions such as `.to.have.status(200)`, followed word by word. */
export class Chain {
  /** A chain that checks nothing is likely a slip, and is not converted. */
  hasChecked = false;
  private readonly flags = new Set<string>();
  private subject: Meaning;

  constructor(
    subject: Meaning,
    private readonly context: Context,
  ) {
    this.subject = present(subject);
    // As in pm.expect(pm.response.to.be.ok), where the argument has done the checking.
    this.hasChecked = subject.kind === "assertion" && subject.chain.hasChecked;
  }

  private get negated(): boolean {
    return this.flags.has("not");
  }

  follow(word: string, args?: readonly Meaning[]): void {
    if (!args && FILLERS.test(word)) return;
    const flag = word.replace(/^(include|contain)s?$/, "include").replace("lengthOf", "length");
    if (!args && /^(not|deep|nested|ordered|any|include|length)$/.test(flag)) {
      this.flags.add(flag);
      return;
    }
    const given = args?.map(present);
    if (this.subject.kind === "response") this.context.emit(this.ofResponse(word, given));
    else this.context.emit(given ? this.called(flag, given) : this.stated(word));
    if (flag === "include" || flag === "length") this.flags.add(flag);
    this.hasChecked = true;
  }

  private stated(word: string): Check[] {
    const { subject, negated } = this;
    if (/^(true|false|null)$/.test(word)) return equalTo(subject, known(JSON.parse(word)), negated, "strict");
    if (word === "undefined") return existing(subject, negated);
    if (word === "exist" || word === "exists") return nullish(subject, !negated);
    if (word === "ok") return truthy(subject, negated);
    if (word !== "empty") return giveUp();
    if (subject.kind !== "jsonpath") return hasLength(subject, negated ? ">" : "", "0");
    // "is not empty" would pass a number, which chai refuses.
    const isSized = /^(string|array|object)$/.test(this.context.checkedType(subject) ?? "");
    if (negated && !isSized) return [check(subject, "has length", ">0")];
    return [check(subject, negated ? "is not empty" : "is empty")];
  }

  private called(word: string, args: readonly Meaning[]): Check[] {
    const { subject, negated, flags } = this;
    const [first = giveUp(), second] = args;
    const [deep, more] = [flags.has("deep"), flags.has("include")];
    const length: Meaning = { kind: "length", of: subject };
    const measured = flags.has("length") ? length : subject;
    const order = ORDER_WORDS.find(([pattern]) => pattern.test(word))?.[1];
    if (order) return ordered(measured, order, first, negated, true);
    switch (word) {
      case "equal":
      case "equals":
      case "eq":
        return equalTo(subject, first, negated, deep ? "deep" : "strict");
      case "eql":
      case "eqls":
        return equalTo(subject, first, negated, "deep");
      case "within":
        if (negated || !second) return giveUp();
        return [...ordered(measured, ">=", first, false, true), ...ordered(measured, "<=", second, false, true)];
      case "a":
      case "an":
        return hasType(subject, stringOf(first).toLowerCase(), negated);
      case "instanceof":
      case "instanceOf":
        return first.kind === "api" && first.name === "Array" ? hasType(subject, "array", negated) : giveUp();
      case "length":
        // Unlike the other checks, this one takes a number in a string.
        return equalTo(length, first, negated, "loose");
      case "include":
        return flags.has("nested")
          ? giveUp()
          : including(subject, first, negated, this.context.checkedType(subject), deep);
      case "string":
        return fixedType(subject) === "array" ? giveUp() : including(subject, first, negated, "string");
      case "match":
      case "matches":
        return matching(subject, first, negated);
      case "oneOf":
        return more ? giveUp() : oneOf(subject, knownOf(first), negated);
      case "property":
      case "ownProperty":
      case "haveOwnProperty":
        return this.property(stringOf(first), second);
      case "key":
      case "keys": {
        const keys = (args.length > 1 ? args : (elementsOf(first) ?? args)).map(knownOf);
        if (negated) return giveUp();
        if (!flags.has("any")) return havingKeys(subject, keys, more);
        if (subject.kind !== "jsonpath" || !keys.length) return giveUp();
        return [
          schemaCheck(subject, { type: "object", anyOf: keys.map((key) => ({ required: [stringOf(known(key))] })) }),
        ];
      }
      case "members":
        if (negated || (more && flags.has("ordered"))) return giveUp();
        if (flags.has("ordered"))
          return deep || !/[[{]/.test(JSON.stringify(knownOf(first)).slice(1))
            ? equalTo(subject, first, false, "deep")
            : giveUp();
        return havingMembers(subject, knownOf(first), more, deep);
      case "satisfy":
        return claimOf(this.context.invoke(first, [subject])).steps(!negated);
      case "jsonSchema":
        return negated || second ? giveUp() : fitting(subject, schemaOf(first), "ajv");
      default:
        return giveUp();
    }
  }

  /** The property becomes the subject of the rest of the chain. */
  private property(name: string, value: Meaning | undefined): Check[] {
    const { subject, negated, flags } = this;
    const members = flags.has("nested") ? undefined : membersOf(subject);
    if (members) this.subject = members.get(name) ?? UNDEFINED;
    else if (subject.kind !== "jsonpath") giveUp();
    else this.subject = flags.has("nested") ? nested(subject, name) : child(subject, name);
    const how = flags.has("deep") ? "deep" : "strict";
    const checks = value ? equalTo(this.subject, value, negated, how) : existing(this.subject, !negated);
    // JSON has no member that is there and undefined.
    return value?.kind === "undefined" ? giveUp() : [...guard(subject, "not null"), ...checks];
  }

  private ofResponse(word: string, args: readonly Meaning[] | undefined): Check[] {
    const { negated } = this;
    const [first, second] = args ?? [];
    const [code, start] = args ? [] : [CODES.get(word), CLASSES.get(word)];
    if (code) return equalTo(STATUS, known(code), negated, "strict");
    if (start) return [check(STATUS, negated ? "does not match" : "matches", `^${start}`)];
    if (!args) {
      if (word === "withBody") return hasLength(BODY, negated ? "" : ">", "0");
      return word === "json" && !negated ? existing(ROOT, true) : giveUp();
    }
    if (word === "status" && first)
      return equalTo(fixedType(first) === "string" ? { kind: "reason" } : STATUS, first, negated, "strict");
    if (word === "header") {
      const header: Meaning = { kind: "header", name: stringOf(first) };
      if (negated) return second ? giveUp() : existing(header, false);
      return second ? equalTo(header, second, false, "strict") : [check(header, "exists", ">0")];
    }
    if (word === "body" && !first) return hasLength(BODY, negated ? "" : ">", "0");
    if (word === "body" && first?.kind === "pattern") return matching(BODY, first, negated);
    if (word === "jsonBody" && negated && !second && first?.kind === "known" && !membersOf(first))
      return existing(nested(ROOT, stringOf(first)), false);
    if (negated) giveUp();
    if (/^(body|jsonBody)$/.test(word) && first && membersOf(first)) return equalTo(ROOT, first, false, "deep");
    if (word === "body" && first) return equalTo(BODY, first, false, "strict");
    if (word === "jsonBody") {
      const subject = first ? nested(ROOT, stringOf(first)) : ROOT;
      return second ? equalTo(subject, second, false, "deep") : existing(subject, true);
    }
    return word === "jsonSchema" && !second ? fitting(ROOT, schemaOf(first), "ajv") : giveUp();
  }
}

export function schemaOf(meaning: Meaning | undefined): ReturnType<typeof knownOf> {
  const schema = knownOf(meaning);
  return isObject(schema) ? schema : giveUp();
}

/** `a.b[0]`, as lodash and chai write a path. */
export function nested(owner: typeof ROOT, path: string): typeof ROOT {
  if (path.includes("\\")) giveUp();
  const keys = (path.match(/[^.[\]]+/g) ?? []).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  return keys.reduce(child, owner);
}
