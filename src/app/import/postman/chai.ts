import { jsonText } from "../../../base/data/json.js";
import { blockStep, type Step } from "../model.js";
import { check, equalTo, existing, including, knownOf, type Order, oneOf, ordered } from "./checks.js";
import { asText, giveUp, type Meaning, memberMeaning, nestedMeaning, stringOf } from "./meaning.js";

/** One word of a chain such as `.to.have.status(200)`. */
export interface Link {
  word: string;
  args?: Meaning[];
}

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
const ROOT: Meaning = { kind: "jsonpath", path: "$" };
const STATUS: Meaning = { kind: "status" };

/** The steps for a chain of assertions about `start`. A chain that checks nothing is not converted. */
export function chainSteps(start: Meaning, links: readonly Link[]): Step[] {
  const chain = new Chain(start);
  const steps = links.flatMap((link) => chain.follow(link));
  return steps.length ? steps : giveUp();
}

class Chain {
  private readonly flags = new Set<string>();
  private type: string | undefined;

  constructor(private subject: Meaning) {}

  private get negated(): boolean {
    return this.flags.has("not");
  }

  follow({ word, args }: Link): Step[] {
    if (!args && FILLERS.test(word)) return [];
    if (!args && /^(not|deep|nested|(include|contain)s?|length(Of)?)$/.test(word)) {
      this.flags.add(word.replace(/^(include|contain)s?$/, "include").replace("Of", ""));
      return [];
    }
    if (this.subject.kind === "api")
      return this.subject.name === "pm.response" ? this.ofResponse(word, args) : giveUp();
    return args ? this.called(word, args) : [this.stated(word)];
  }

  private stated(word: string): Step {
    const { subject, negated } = this;
    if (/^(true|false|null)$/.test(word)) {
      if (word === "null" && subject.kind !== "jsonpath" && negated) return existing(subject, true);
      return equalTo(subject, { kind: "known", value: JSON.parse(word) }, negated);
    }
    if (word === "undefined") return existing(subject, negated);
    if (word === "exist")
      return subject.kind === "jsonpath" && !negated
        ? check(subject, "is not type", "null")
        : existing(subject, !negated);
    if (word !== "empty") return giveUp();
    return subject.kind === "jsonpath"
      ? check(subject, "has length", negated ? ">0" : "0")
      : check(subject, negated ? "is not" : "is", "");
  }

  private called(word: string, args: readonly Meaning[]): Step[] {
    const { subject, negated } = this;
    const [first, second] = args;
    const measured: Meaning = this.flags.has("length") ? { kind: "length", of: subject } : subject;
    const order = ORDER_WORDS.find(([pattern]) => pattern.test(word))?.[1];
    if (order) return [ordered(measured, order, first, negated)];
    if (/^(include|contain)s?$/.test(word)) return including(subject, first, negated, this.type);
    switch (word) {
      case "equal":
      case "equals":
      case "eq":
        // Without `deep`, chai finds no two objects equal.
        if (first?.kind === "known" && first.value && /^[[{]/.test(jsonText(first.value)) && !this.flags.has("deep"))
          giveUp();
        return [equalTo(subject, first, negated)];
      case "eql":
      case "eqls":
        return [equalTo(subject, first, negated)];
      case "within":
        return negated ? giveUp() : [ordered(measured, ">=", first, false), ordered(measured, "<=", second, false)];
      case "a":
      case "an": {
        const type = stringOf(first).toLowerCase();
        if (subject.kind !== "jsonpath" || !/^(string|number|boolean|null|object|array)$/.test(type)) giveUp();
        if (!negated) this.type = type;
        return [check(subject, negated ? "is not type" : "type", type)];
      }
      case "length":
      case "lengthOf":
        return [equalTo({ kind: "length", of: subject }, first, negated)];
      case "string":
        return including(subject, first, negated, "string");
      case "match":
      case "matches":
        return [
          check(subject, negated ? "does not match" : "matches", first?.kind === "pattern" ? first.source : giveUp()),
        ];
      case "oneOf":
        return this.flags.has("include") ? giveUp() : [oneOf(subject, knownOf(first), negated)];
      case "property":
      case "ownProperty":
      case "haveOwnProperty":
        this.subject = (this.flags.has("nested") ? nestedMeaning : memberMeaning)(subject, stringOf(first));
        this.type = undefined;
        return [second ? equalTo(this.subject, second, negated) : existing(this.subject, !negated)];
      case "key":
      case "keys": {
        const keys = args.flatMap((each) => knownOf(each)).map((value) => stringOf({ kind: "known", value }));
        return this.counted(
          keys.map((key) => existing(memberMeaning(subject, key), true)),
          keys.length,
        );
      }
      case "members": {
        const list = knownOf(first);
        if (!Array.isArray(list) || subject.kind !== "jsonpath" || list.some((item) => /^[[{]/.test(jsonText(item))))
          giveUp();
        return this.counted([check(subject, "includes", jsonText(list))], list.length);
      }
      default:
        return giveUp();
    }
  }

  /** Unless the chain says `include`, there must be no others. */
  private counted(steps: Step[], count: number): Step[] {
    if (this.negated) giveUp();
    return this.flags.has("include") ? steps : [...steps, check(this.subject, "has length", String(count))];
  }

  private ofResponse(word: string, args: readonly Meaning[] | undefined): Step[] {
    const { negated } = this;
    const [first, second] = args ?? [];
    const [code, start] = [CODES.get(word), CLASSES.get(word)];
    if (code) return [equalTo(STATUS, { kind: "known", value: code }, negated)];
    if (start) return [check(STATUS, negated ? "does not match" : "matches", `^${start}`)];
    if (word === "status")
      return [
        equalTo(
          first?.kind === "known" && typeof first.value === "string" ? { kind: "reason" } : STATUS,
          first,
          negated,
        ),
      ];
    if (word === "header") {
      const header: Meaning = { kind: "header", name: stringOf(first) };
      return [
        second ? equalTo(header, second, negated) : negated ? existing(header, false) : check(header, "exists", ">0"),
      ];
    }
    if (word === "withBody" || (word === "body" && !first))
      return [check({ kind: "body" }, negated ? "is" : "is not", "")];
    if (word === "body" && first?.kind === "pattern")
      return [check({ kind: "body" }, negated ? "does not match" : "matches", first.source)];
    if (word === "body" && first?.kind === "known" && typeof first.value === "object")
      return [equalTo(ROOT, first, negated)];
    if (word === "body") return [check({ kind: "body" }, negated ? "is not" : "is", asText(first))];
    if (word === "jsonBody" && first) {
      if (first.kind === "known" && typeof first.value === "object") return [equalTo(ROOT, first, negated)];
      const subject = nestedMeaning(ROOT, stringOf(first));
      return [second ? equalTo(subject, second, negated) : existing(subject, !negated)];
    }
    if (negated) giveUp();
    if (word === "json" || word === "jsonBody") return [existing(ROOT, true)];
    return word === "jsonSchema" ? [blockStep("Assert body matches schema", jsonText(knownOf(first), 2))] : giveUp();
  }
}
