import type { AnyNode, ForStatement, IfStatement, SwitchStatement } from "acorn";
import { note } from "../../model.js";
import { asGuard } from "./checks.js";
import { claimOf, equalityClaim } from "./claims.js";
import { equalTo } from "./comparisons.js";
import type { Context } from "./context.js";
import { forEach, POSITION } from "./lists.js";
import { type Check, type Claim, giveUp, known, type Meaning, STATUS } from "./meaning.js";
import { alwaysFails, isHarmless, namesChangedBy, nodesIn, sourceOf } from "./syntax.js";

// A spec has no branches. So one branch is converted, after steps which check that the script would take it.

export interface Runner extends Context {
  readonly inLoop: boolean;
  /** Whether the code runs after one particular response, and not before a request or after many. */
  readonly hasOwnResponse: boolean;
  /** Runs statements in a scope of their own, after `prepare` has declared what they need. */
  block(nodes: readonly AnyNode[], prepare?: () => void): void;
  statement(node: AnyNode): void;
  declare(target: AnyNode, meaning: Meaning): void;
  /** From here on, an expression with this text means that. */
  alias(source: string, meaning: Meaning, work: () => void): void;
}

/** Whether the claim holds, with the checks for that, if it follows from the variables or from the expected status. */
function decision(claim: Claim, { exchange }: Runner): [holds: boolean, checks: Check[]] | undefined {
  const fixed = claim.decided();
  if (fixed !== undefined) return [fixed, claim.steps(fixed).map(asGuard)];
  const { status } = exchange;
  const holds = status === undefined ? undefined : claim.decided(status);
  if (status === undefined || holds === undefined) return undefined;
  // Another status may lead to the same branch, but then the conditions after this one would be judged wrongly.
  return [holds, equalTo(STATUS, known(status), false, "strict").map(asGuard)];
}

/** A branch that only reports, or leaves, or fails. */
function isWayOut(node: AnyNode): boolean {
  const statements = node.type === "BlockStatement" ? node.body : [node];
  return (
    alwaysFails(node) ||
    statements.every((each) => (each.type === "ReturnStatement" && !each.argument) || isHarmless(each))
  );
}

export function runIf({ test, consequent, alternate }: IfStatement, runner: Runner): void {
  const claim = claimOf(runner.meaning(test));
  let [holds, checks] = decision(claim, runner) ?? [];
  if (holds === undefined) {
    const failing = [consequent, alternate].findIndex((branch) => branch && alwaysFails(branch));
    holds = failing < 0 ? !isWayOut(consequent) : failing === 1;
    // Nothing tells which of two real branches is the usual one, and one for an error status seldom is.
    const isOpen = holds && ((alternate && !isWayOut(alternate)) || claim.decided(200) === false);
    // In a loop, or in a script that many requests share, each branch is the usual one for some.
    if (failing < 0 && (isOpen || runner.inLoop || !runner.hasOwnResponse)) giveUp();
    checks = claim.steps(holds);
    if (failing < 0)
      runner.emit([
        note(`The script went on ${holds ? "only if" : "unless"} ${sourceOf(test)}. Here that is checked.`),
      ]);
  }
  runner.emit(checks ?? []);
  const branch = holds ? consequent : alternate;
  if (branch) runner.block(branch.type === "BlockStatement" ? branch.body : [branch]);
}

export function runSwitch({ discriminant, cases }: SwitchStatement, runner: Runner): void {
  const subject = runner.value(discriminant);
  let start = cases.findIndex(({ test }) => {
    if (!test) return false;
    const [holds, checks] = decision(equalityClaim(subject, runner.value(test), "strict"), runner) ?? giveUp();
    runner.emit(checks);
    return holds;
  });
  if (start < 0) start = cases.findIndex(({ test }) => !test);
  const statements =
    start < 0
      ? []
      : cases
          .slice(start)
          .flatMap(({ consequent }) =>
            consequent.flatMap((each) => (each.type === "BlockStatement" ? each.body : each)),
          );
  const end = statements.findIndex(({ type }) => type === "BreakStatement");
  runner.block(end < 0 ? statements : statements.slice(0, end));
}

export function runFor(node: ForStatement, runner: Runner): void {
  const { init, test, update, body } = node;
  if (!init || !test || !update) giveUp();
  const head = [init, test, update].map(sourceOf).join(";").replace(/\s+/g, " ");
  const [, counter = "", source] =
    /^(?:var |let )?([\w$]+) ?= ?0;\1 ?< ?(.+)\.length;(?:\1\+\+|\+\+\1|\1 ?\+= ?1)$/.exec(head) ?? [];
  const list =
    source &&
    test.type === "BinaryExpression" &&
    test.right.type === "MemberExpression" &&
    runner.value(test.right.object);
  if (list && list.kind === "jsonpath") {
    if (namesChangedBy(body).includes(counter)) giveUp();
    const name = nodesIn(init).find(({ type }) => type === "Identifier") ?? giveUp();
    forEach(list, runner, (item) =>
      runner.alias(`${source}[${counter}]`, item, () => runner.block([body], () => runner.declare(name, POSITION))),
    );
    return;
  }
  runner.block([], () => {
    if (init.type === "VariableDeclaration") runner.statement(init);
    else runner.meaning(init);
    for (;;) {
      const claim = claimOf(runner.meaning(test));
      const holds = claim.decided() ?? giveUp();
      runner.emit(claim.steps(holds));
      if (!holds) return;
      runner.block([body]);
      runner.meaning(update);
    }
  });
}
