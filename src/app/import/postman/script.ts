import { type AnyNode, type CallExpression, type Pattern, parse } from "acorn";
import { Failure } from "../../../base/problems/failure.js";
import type { Span } from "../../../base/problems/problem.js";
import { quote } from "../../../base/words.js";
import type { Collected } from "../collected.js";
import { type Entry, type Step, step, type Todo, todo } from "../model.js";
import { namesIn, partsOf, type Text, valueNamed } from "../text.js";
import { chainSteps, type Link } from "./chai.js";
import { equalTo, existing, including, ordered } from "./checks.js";
import { keyOf, meaningOf, type ScriptContext, variableCall } from "./expressions.js";
import { asText, giveUp, type Meaning, memberMeaning, stringOf, Unconvertible } from "./meaning.js";
import type { Variables } from "./variables.js";

export interface Script {
  text: string;
  listen: "prerequest" | "test";
  /** The name of the request, folder or collection that it belongs to. */
  owner: string;
  span: Span;
}

/** The steps for a script's statements, and a todo for those that have none. The script is parsed, and never run. */
export function scriptEntries(script: Script, variables: Variables, collected: Collected): Entry[] {
  const reader = new ScriptReader(
    script,
    { variables, locals: new Map(), answered: script.listen === "test" },
    collected,
  );
  const entries = reader.read();
  variables.passed(script.text);
  return entries;
}

class ScriptReader {
  private readonly entries: Entry[] = [];

  constructor(
    private readonly script: Script,
    private around: ScriptContext,
    private readonly collected: Collected,
  ) {}

  read(): Entry[] {
    const { text, listen, owner } = this.script;
    const name = `${listen === "test" ? "test" : "pre-request"} script of ${quote(owner)}`;
    let statements: AnyNode[];
    try {
      statements = parse(text, {
        ecmaVersion: "latest",
        allowReturnOutsideFunction: true,
        allowAwaitOutsideFunction: true,
      }).body;
    } catch {
      return [this.todo(`The ${name} is not valid JavaScript`, text)];
    }
    this.statements(statements, `A part of the ${name}`);
    return this.entries;
  }

  private todo(what: string, original: string): Todo {
    return todo(what, this.script.span, original);
  }

  private statements(nodes: readonly AnyNode[], what: string): void {
    const left: string[] = [];
    let mayHaveEnded = false;
    for (const node of nodes) {
      const source = this.sourceOf(node);
      const before = this.entries.length;
      try {
        if (mayHaveEnded) giveUp();
        this.statement(node);
      } catch (error) {
        // A statement may also be nested too deep to follow.
        if (!(error instanceof Unconvertible || error instanceof RangeError || error instanceof Failure)) throw error;
        this.entries.length = before;
        left.push(source);
        mayHaveEnded ||= /^(If|Return)Statement$/.test(node.type) && /\breturn\b/.test(source);
        for (const [, name = ""] of source.matchAll(
          /(?<![\w$.])([\w$]+)(?:[.[][\w$.[\]]*)?\s*(?:[-+*/]?=(?![=>])|\+\+|--)/g,
        ))
          if (node.type === "VariableDeclaration" || this.around.locals.has(name))
            this.around.locals.set(name, undefined);
      }
    }
    if (left.length) this.entries.push(this.todo(`${what} was not converted`, left.join("\n")));
  }

  /** Without the indent that its first line had. */
  private sourceOf({ start, end }: AnyNode): string {
    const { text } = this.script;
    const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", start) + 1, start))?.[0] ?? "";
    return text.slice(start, end).replaceAll(`\n${indent}`, "\n");
  }

  private statement(node: AnyNode): void {
    if (node.type === "EmptyStatement" || (node.type === "ExpressionStatement" && node.directive)) return;
    if (node.type === "VariableDeclaration") {
      for (const { id, init } of node.declarations) this.declare(id, init ? this.meaning(init) : { kind: "undefined" });
      return;
    }
    const expression = node.type === "ExpressionStatement" ? node.expression : node;
    if (expression.type === "AssignmentExpression" && expression.operator === "=") {
      const { left, right } = expression;
      if (left.type === "MemberExpression" && this.sourceOf(left.object) === "tests")
        this.entries.push(...this.condition(right));
      else this.declare(left, this.meaning(right));
    } else if (expression.type !== "CallExpression" || !this.command(expression))
      this.entries.push(...this.assertion(expression));
  }

  private meaning(node: AnyNode): Meaning {
    return meaningOf(node, this.around);
  }

  private declare(target: Pattern, meaning: Meaning): void {
    if (target.type === "ObjectPattern") {
      for (const property of target.properties) {
        if (property.type !== "Property" || property.computed || property.key.type !== "Identifier") giveUp();
        this.declare(property.value, memberMeaning(meaning, property.key.name));
      }
    } else if (target.type !== "Identifier") giveUp();
    else if (meaning.kind === "text" && isFresh(meaning.text)) this.keep(target.name, meaning);
    else this.around.locals.set(target.name, meaning);
  }

  /** Stores a local variable whose expression would give something else later. */
  private keep(local: string, meaning: Extract<Meaning, { kind: "text" }>): void {
    const name = this.collected.freeName(`script_${local}`);
    this.entries.push(step`Store ${name} = ${meaning.text} in scenario`);
    this.around.locals.set(local, { ...meaning, text: valueNamed(name) });
  }

  /** Whether it was a call that is no assertion. */
  private command(node: CallExpression): boolean {
    const name = this.sourceOf(node.callee);
    const [first, second] = node.arguments;
    if (/^(console\.\w+|pm\.test\.skip)$/.test(name)) return true;
    if (name === "pm.test" && first) {
      if (second?.type !== "ArrowFunctionExpression" && second?.type !== "FunctionExpression") giveUp();
      const outer = this.around;
      this.around = { ...outer, locals: new Map(outer.locals) };
      const title = first.type === "Literal" ? quote(String(first.value)) : this.sourceOf(first);
      this.statements(
        second.body.type === "BlockStatement" ? second.body.body : [second.body],
        `The test ${title} of ${quote(this.script.owner)}`,
      );
      // What a test assigns without declaring it is seen by the tests after it.
      const body = this.sourceOf(second.body);
      const declared = [...body.matchAll(/\b(?:const|let|var)\s+([\w$]+|\{[^}]*)/g)].flatMap(([, names = ""]) =>
        names.split(/[^\w$]+/),
      );
      for (const [local, meaning] of this.around.locals)
        if (!declared.includes(local)) outer.locals.set(local, meaning);
      this.around = outer;
      return true;
    }
    const [scope, verb] = variableCall(name) ?? [];
    if (!scope || !first || (verb !== "set" && verb !== "unset")) return false;
    const { variables, locals } = this.around;
    const key = stringOf(this.meaning(first));
    const given = verb === "set" ? this.meaning(second ?? giveUp()) : undefined;
    // A variable's value may name other variables.
    const value = !given
      ? variables.below(scope, key)
      : given.kind === "known"
        ? variables.text(String(asText(given)))
        : asText(given);
    for (const [local, meaning] of locals)
      if (meaning?.kind === "text" && namesIn(meaning.text).includes(variables.name(key))) this.keep(local, meaning);
    this.entries.push(variables.set(scope, key, this.collected.inField(key, value)));
    return true;
  }

  /** `pm.expect(…).to…` or `pm.response.to…` */
  private assertion(node: AnyNode): Step[] {
    const links: Link[] = [];
    for (let at = node; this.around.answered || at.type !== "Identifier"; ) {
      const called = at.type === "CallExpression" ? at : undefined;
      const member = called?.callee ?? at;
      if (called && /^(pm\.)?expect$/.test(this.sourceOf(member)))
        return this.expectation(called.arguments[0] ?? giveUp(), links);
      if (member.type !== "MemberExpression") break;
      if (this.sourceOf(member) === "pm.response" && this.around.answered)
        return chainSteps({ kind: "api", name: "pm.response" }, links);
      links.unshift({
        word: String(keyOf(member, this.around)),
        args: called?.arguments.map((each) => this.meaning(each)),
      });
      at = member.object;
    }
    return giveUp();
  }

  private expectation(subject: AnyNode, links: readonly Link[]): Step[] {
    const isCondition =
      (subject.type === "BinaryExpression" && subject.operator !== "+") ||
      (subject.type === "CallExpression" && /(\.has|\.includes|isArray)$/.test(this.sourceOf(subject.callee)));
    if (!isCondition) return chainSteps(this.meaning(subject), links);
    const claim = links.map(({ word }) => word).join(".");
    return /^to\.be\.(true|false)$/.test(claim) ? this.condition(subject, claim.endsWith("false")) : giveUp();
  }

  /** Something that must be true, as in the old `tests["name"] = responseCode.code === 200`. */
  private condition(node: AnyNode, negated = false): Step[] {
    if (node.type === "UnaryExpression" && node.operator === "!") return this.condition(node.argument, !negated);
    if (node.type === "LogicalExpression" && node.operator === "&&" && !negated)
      return [...this.condition(node.left), ...this.condition(node.right)];
    if (node.type === "BinaryExpression") {
      const { operator } = node;
      const sides = [this.meaning(node.left), this.meaning(node.right)] as const;
      if (operator === "<" || operator === "<=" || operator === ">" || operator === ">=")
        return [ordered(sides[0], operator, sides[1], negated)];
      const [subject, expected] = sides[0].kind === "known" ? [sides[1], sides[0]] : sides;
      return /^[!=]==?$/.test(operator) ? [equalTo(subject, expected, negated !== operator.startsWith("!"))] : giveUp();
    }
    if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return giveUp();
    const argument = this.meaning(node.arguments[0] ?? giveUp());
    const name = this.sourceOf(node.callee);
    if (name === "Array.isArray")
      return chainSteps(argument, [
        { word: negated ? "not" : "to" },
        { word: "an", args: [{ kind: "known", value: "array" }] },
      ]);
    if (this.around.answered && /^(pm\.(response\.headers|cookies)\.has|postman\.getResponseHeader)$/.test(name))
      return [existing({ kind: name.includes("cookies") ? "cookie" : "header", name: stringOf(argument) }, !negated)];
    return /\.(has|includes)$/.test(name) ? including(this.meaning(node.callee.object), argument, negated) : giveUp();
  }
}

/** Whether it calls a function, which may give something new each time. */
function isFresh(text: Text): boolean {
  return partsOf(text).some((part) => typeof part === "object" && part.kind === "expression" && part.opener === "!{");
}
