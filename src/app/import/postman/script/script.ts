import type { AnyNode } from "acorn";
import { listed, quote } from "../../../../base/words.js";
import { type Entry, note, step, todo } from "../../model.js";
import { namesSetBy } from "../variables.js";
import { touch } from "./calls.js";
import type { Exchange, Script } from "./context.js";
import { type Runner, runFor, runIf, runSwitch } from "./control.js";
import { Evaluator } from "./evaluator.js";
import { forEach } from "./lists.js";
import { giveUp, isGivingUp, known, type Meaning, UNDEFINED } from "./meaning.js";
import { Scope } from "./scope.js";
import { isFunction, isHarmless, namesChangedBy, namesUsedBy, nodesIn, sourceOf, statementsOf } from "./syntax.js";

/** Carries a function's result out of its body. */
class Return {
  constructor(readonly value: Meaning) {}
}

/** Adds the steps for a script's statements, and a To do for those that have none. The script is parsed, and never run. */
export function convertScript(script: Script, exchange: Exchange): void {
  const name = `${script.listen === "test" ? "test" : "pre-request"} script of ${quote(script.owner)}`;
  const statements = statementsOf(script.text);
  if (statements) new ScriptReader(script, exchange).read(statements, `A part of the ${name}`);
  else {
    for (const key of namesSetBy(script.text)) exchange.variables.lose(key);
    exchange.entries.push(todo(`The ${name} is not valid JavaScript`, script.span, script.text));
  }
}

class ScriptReader extends Evaluator implements Runner {
  /** Names what a To do stands for. Without it, a statement that fails takes the one around it along. */
  private what: string | undefined;
  /** A callback has run. In Postman it runs last, so nothing may be converted after it. */
  private hasWaited = false;

  hasOwnResponse = this.script.listen === "test" && !this.script.inherited;

  read(statements: readonly AnyNode[], what: string): void {
    this.what = what;
    this.returning(() => this.statements(statements));
  }

  block(nodes: readonly AnyNode[], prepare?: () => void): void {
    this.within(new Scope(this.scope, true), () => {
      prepare?.();
      this.statements(nodes);
    });
  }

  statement(node: AnyNode): void {
    this.spend();
    this.current = node;
    if (node.type === "VariableDeclaration") this.declarations(node);
    else if (node.type === "FunctionDeclaration" || node.type === "EmptyStatement") return;
    else if (node.type === "ReturnStatement") throw new Return(node.argument ? this.meaning(node.argument) : UNDEFINED);
    else if (node.type === "BlockStatement") this.block(node.body);
    else if (isHarmless(node) && (node.type !== "ExpressionStatement" || /console\.|^["']/.test(sourceOf(node))))
      this.printing(node);
    else if (this.hasWaited) giveUp();
    else if (node.type === "ExpressionStatement") this.expression(node.expression);
    else if (node.type === "IfStatement") runIf(node, this);
    else if (node.type === "SwitchStatement") runSwitch(node, this);
    else if (node.type === "ForStatement") this.whole(() => runFor(node, this));
    else if (node.type === "ForOfStatement" && node.left.type === "VariableDeclaration") {
      const target = node.left.declarations[0]?.id ?? giveUp();
      const visit = (item: Meaning): void => this.block([node.body], () => this.declare(target, item));
      this.whole(() => forEach(this.value(node.right), this, visit));
    } else if (node.type === "TryStatement" && (this.hasOwnResponse || !this.script.inherited)) {
      // What the script would catch fails the scenario.
      this.block(node.block.body);
      this.block(node.finalizer?.body ?? []);
    } else giveUp();
  }

  invoke(callee: Meaning | undefined, args: readonly Meaning[]): Meaning {
    if (callee?.kind === "validator") return this.validated(callee.schema, args[0]);
    return this.whole(() => this.call(callee, args));
  }

  test(title: string, body: Meaning | undefined): void {
    if (!body) return;
    if (body.kind !== "function" || body.node.params.length) giveUp();
    const outer = this.what;
    this.emit([note(title)]);
    this.what &&= `The test ${quote(title)} of ${quote(this.script.owner)}`;
    try {
      this.refuseIdle(this.call(body, []));
    } finally {
      this.what = outer;
    }
  }

  evaluate(source: string): void {
    this.whole(() => this.statements(statementsOf(source) ?? giveUp()));
  }

  wait(milliseconds: number, callback: Meaning): void {
    if (callback.kind !== "function" || this.hasWaited || milliseconds < 0) giveUp();
    this.emit([step`Wait ${`${milliseconds}ms`}`]);
    if (isHarmless(callback.node as AnyNode)) return;
    this.invoke(callback, []);
    this.hasWaited = true;
  }

  sendRequest(steps: readonly Entry[], callback: Meaning | undefined): void {
    // The scripts that follow an inherited one still need the request's own response.
    if (this.hasWaited || (this.script.listen === "test" && this.script.inherited)) giveUp();
    const used = callback?.kind === "function" ? namesUsedBy(callback.node as AnyNode) : [];
    const name = `response_${this.exchange.entries.length}`;
    if (this.outdate(used, name)) this.emit([step`Record response as ${name}`]);
    this.emit(steps);
    const [{ status }, { hasOwnResponse }] = [this.exchange, this];
    [this.answered, this.hasOwnResponse, this.exchange.status] = [false, true, undefined];
    try {
      if (callback) this.invoke(callback, [known(null), { kind: "response" }]);
    } finally {
      [this.exchange.status, this.hasOwnResponse] = [status, hasOwnResponse];
    }
    this.hasWaited = true;
  }

  private call(callee: Meaning | undefined, args: readonly Meaning[]): Meaning {
    if (callee?.kind !== "function" || callee.node.generator) return giveUp();
    const { params, body } = callee.node;
    const { current } = this;
    try {
      return this.within(new Scope(callee.scope), () => {
        for (const [at, param] of params.entries()) this.declare(param, args[at] ?? UNDEFINED);
        return body.type === "BlockStatement" ? this.returning(() => this.statements(body.body)) : this.meaning(body);
      });
    } finally {
      this.current = current;
    }
  }

  private returning(work: () => void): Meaning {
    try {
      work();
      return UNDEFINED;
    } catch (error) {
      if (error instanceof Return) return error.value;
      throw error;
    }
  }

  /** A loop or a function is converted whole, or not at all. */
  private whole<T>(work: () => T): T {
    const { what } = this;
    this.what = undefined;
    try {
      return work();
    } finally {
      this.what = what;
    }
  }

  private expression(node: AnyNode): void {
    const result = this.meaning(node);
    if (node.type !== "AssignmentExpression") this.refuseIdle(result);
  }

  /** A comparison that nothing asserts was likely meant as a check. */
  private refuseIdle(result: Meaning): void {
    if (result.kind === "assertion" ? !result.chain.hasChecked : /^(claim|logical)$/.test(result.kind)) giveUp();
    if (result.kind === "api" && !/^(pm|result of eval)$/.test(result.name)) giveUp();
  }

  private printing(node: AnyNode): void {
    const start =
      node.type === "ExpressionStatement" ? node.expression : node.type === "IfStatement" ? node.test : undefined;
    if (start) touch(start, this);
    this.forget(node);
  }

  private statements(nodes: readonly AnyNode[]): void {
    const { what, exchange } = this;
    for (const node of nodes) {
      if (node.type !== "FunctionDeclaration" || !node.id) continue;
      this.current = node;
      this.declare(node.id, { kind: "function", node, scope: this.scope });
    }
    const left = new Set<AnyNode>();
    const lost = new Set<string>();
    let place: number | undefined;
    let mayHaveEnded = false;
    try {
      for (const node of nodes) {
        const [before, headers] = [exchange.entries.length, exchange.headers.length];
        const restore = what && exchange.variables.checkpoint();
        try {
          if (mayHaveEnded && !isHarmless(node)) giveUp();
          this.statement(node);
        } catch (error) {
          if (!restore || !isGivingUp(error)) throw error;
          [exchange.entries.length, exchange.headers.length] = [before, headers];
          restore();
          for (const each of [...this.declarationsFor(node), node]) {
            left.add(each);
            if (each !== node && !nodesIn(each).some(isFunction)) continue;
            for (const key of new Set(namesSetBy(sourceOf(each)))) lost.add(exchange.variables.lose(key));
            this.forget(each, each === node);
          }
          mayHaveEnded ||= nodesIn(node, false).some(({ type }) => type === "ReturnStatement");
          place ??= exchange.entries.push(todo(`${what} was not converted`, this.script.span)) - 1;
        }
      }
    } finally {
      const entry = exchange.entries[place ?? -1];
      if (entry?.kind === "todo" && lost.size) entry.what += `. It should store ${listed([...lost].map(quote))}`;
      if (entry?.kind === "todo")
        entry.original = [...left]
          .sort((a, b) => a.start - b.start)
          .map(sourceOf)
          .join("\n");
    }
  }

  /** The statements that gave the variables in a node their values, and those that they rest on. */
  private declarationsFor(node: AnyNode): AnyNode[] {
    const found = new Set([node]);
    for (const each of found)
      for (const name of namesUsedBy(each))
        for (const statement of this.scope.find(name)?.statements ?? [])
          if (statement.start < node.start || statement.end > node.end) found.add(statement);
    return [...found].slice(1);
  }

  /** The variables that a statement declares or changes have values that are not known. */
  private forget(node: AnyNode, declares = true): void {
    const own = nodesIn(node, false).filter(
      (each) => each.type === "VariableDeclaration" && (each === node || each.kind === "var"),
    );
    this.current = node;
    for (const each of declares ? own : [])
      if (each.type === "VariableDeclaration")
        for (const { id } of each.declarations) this.declareUnknown(id, each.kind === "var");
    for (const name of namesChangedBy(node)) this.changeUnknown(name);
  }
}
