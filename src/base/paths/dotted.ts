import type { Document } from "@xmldom/xmldom";
import { dottedChild, type Json, jsonText, memberOf, sameJson, textOf } from "../data/json.js";
import { isNumber } from "../data/numbers.js";
import { asNumber, orderOf } from "../data/order.js";
import { remembered } from "../once.js";
import { Mismatch, Missing } from "../problems/failure.js";
import { withTimeLimit } from "../time-limit.js";
import { wildcardSource } from "../words.js";
import { METHODS } from "./dotted-methods.js";
import { type DottedSyntax, type Link, type Operator, parseDotted, type Term } from "./dotted-syntax.js";
import { dataIn, isTrue, itemsIn, listOf, Nodes, type Reached } from "./dotted-values.js";
import { patternOf } from "./pattern.js";

/** Each gives undefined where the path finds nothing. */
export interface DottedQuery {
  inData(data: Json): Json | undefined;
  inMarkup(document: Document): Json | undefined;
}

const trees = {
  gjson: remembered((path) => parseDotted(path, "gjson")),
  gpath: remembered((path) => parseDotted(path, "gpath")),
};

/** It throws on a malformed path, whatever the document. */
export function compileDotted(path: string, syntax: DottedSyntax): DottedQuery {
  const tree = trees[syntax](path);
  const read = (root: Reached, untyped: boolean): Json | undefined => {
    const work = (): Json | undefined => dataIn(new Reader(path, untyped).term(tree, root, new Map()));
    // Only closures within closures can take much longer than the document is long.
    return /\{.*\{/s.test(path) ? withTimeLimit(`The path ${path}`, work) : work();
  };
  return {
    inData: (data) => read(data, syntax === "gjson"),
    inMarkup: (document) => read(new Nodes([document]), true),
  };
}

type Variables = ReadonlyMap<string, Reached>;

class Reader {
  constructor(
    private readonly path: string,
    /** Markup and gjson's queries do not tell 5 from "5". */
    private readonly untyped: boolean,
  ) {}

  term(term: Term, root: Reached, variables: Variables): Reached {
    const read = (inner: Term): Reached => this.term(inner, root, variables);
    switch (term.kind) {
      case "root":
        return root;
      case "variable":
        return variables.get(term.name);
      case "literal":
        return term.value;
      case "list":
        return listOf(term.items.map(read));
      case "not":
        return !isTrue(read(term.of));
      case "exists":
        return read(term.of) !== undefined;
      case "chain":
        return term.links.reduce((value, link) => this.link(link, value, root, variables), read(term.start));
      case "operation":
        if (term.operator === "&&") return isTrue(read(term.left)) && isTrue(read(term.right));
        if (term.operator === "||") return isTrue(read(term.left)) || isTrue(read(term.right));
        return this.holds(term.operator, read(term.left), read(term.right));
    }
  }

  private link(link: Link, value: Reached, root: Reached, variables: Variables): Reached {
    switch (link.kind) {
      case "member":
        return member(value, link.name, link.collects);
      case "index": {
        const at = dataIn(this.term(link.at, root, variables));
        if (typeof at === "string") return member(value, at, true);
        return Number.isInteger(at) ? itemsIn(value)?.at(Number(at)) : undefined;
      }
      case "count":
        return itemsIn(value)?.length;
      case "items": {
        const { test, rest } = link;
        const passing = itemsIn(value)?.filter((item) => !test || isTrue(this.term(test, item, variables)));
        if (link.first) return passing?.length ? this.term(rest, passing[0], variables) : undefined;
        const found = passing?.map((item) => this.term(rest, item, variables));
        return found && !noneHasIt(found) ? listOf(found.filter((item) => item !== undefined)) : undefined;
      }
      case "method":
        return this.call(link, value, root, variables);
    }
  }

  private call(link: Extract<Link, { kind: "method" }>, on: Reached, root: Reached, variables: Variables): Reached {
    const { name, closure } = link;
    if (on === undefined || on === null) {
      if (link.optional) return undefined;
      throw new Missing(`${this.path} calls ${name}() on something that is missing or null`, {
        hint: "Check the names before it against the response.",
      });
    }
    const argument = (link.argument && dataIn(this.term(link.argument, root, variables))) ?? null;
    const same = (a: Reached, b: Reached): boolean => this.holds("==", a, b);
    const each = (item: Reached): Reached => {
      if (closure) return this.term(closure.body, root, new Map(variables).set(closure.parameter, item));
      return link.argument ? same(item, argument) : item;
    };
    const refuse = (): never => {
      throw new Mismatch(`${this.path} cannot use ${name}() on ${jsonText(dataIn(on) ?? null)}`, {
        hint: "Check the path against the response.",
      });
    };
    return METHODS.get(name)?.run({ on, argument, each, same, refuse });
  }

  private holds(operator: Exclude<Operator, "&&" | "||">, left: Reached, right: Reached): boolean {
    if (operator === "in") return itemsIn(right)?.some((item) => this.holds("==", left, item)) ?? false;
    // In gjson an item that lacks the member passes no query.
    if (left === undefined && this.untyped && right !== null) return false;
    let [a, b] = [dataIn(left) ?? null, dataIn(right) ?? null];
    if (operator === "%" || operator === "!%")
      return typeof a === "string" && isLike(a, textOf(b)) === (operator === "%");
    if (this.untyped && (isNumber(a) || isNumber(b))) [a, b] = [asNumber(a), asNumber(b)];
    else if (this.untyped && typeof a !== typeof b) [a, b] = [textOf(a), textOf(b)];
    if (operator === "==" || operator === "!=") return sameJson(a, b) === (operator === "==");
    const order = orderOf(a, b);
    if (order !== undefined) return order === 0 ? operator.endsWith("=") : order < 0 === operator.startsWith("<");
    if (this.untyped || a === null || b === null) return false;
    throw new Mismatch(`${this.path} cannot compare ${jsonText(a)} with ${jsonText(b)}`, {
      hint: `${operator} takes two numbers or two texts. For a number in quotes, add .toDouble().`,
    });
  }
}

function member(value: Reached, name: string, collects: boolean): Reached {
  if (value instanceof Nodes) return value.member(name);
  if (!Array.isArray(value)) return memberOf(value, name);
  if (/^\d+$/.test(name)) return dottedChild(value, name);
  if (!collects) return undefined;
  if (name === "length" && value.every((item) => memberOf(item, name) === undefined)) return value.length;
  const found = value.filter((item) => item !== null).map((item) => member(item, name, true));
  return noneHasIt(found) ? undefined : listOf(found);
}

/** A member that no item has is missing. As a list, a mistyped name would pass for something that is there. */
function noneHasIt(found: readonly Reached[]): boolean {
  return found.length > 0 && found.every((item) => item === undefined);
}

function isLike(text: string, glob: string): boolean {
  return patternOf(`(?s)${wildcardSource(glob)}`).test(text);
}
