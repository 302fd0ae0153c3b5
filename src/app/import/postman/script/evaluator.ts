import type { AnyNode, VariableDeclaration } from "acorn";
import type { Json } from "../../../../base/data/json.js";
import { type Entry, step } from "../../model.js";
import { typed, valueNamed } from "../../text.js";
import { touch } from "./calls.js";
import { checkedType } from "./checks.js";
import { claimOf, present } from "./claims.js";
import { fitting } from "./contents.js";
import type { Context, Exchange, Script } from "./context.js";
import { chosen, meaningOf, memberOf } from "./expressions.js";
import { isFresh } from "./json-text.js";
import { type Check, giveUp, isGivingUp, listOf, type Meaning, recordOf, UNDEFINED } from "./meaning.js";
import { claimed } from "./operators.js";
import { type Binding, Scope } from "./scope.js";
import { sizeOf } from "./size.js";
import { isHarmless, namesUsedBy, sourceOf } from "./syntax.js";
import { movedByDays } from "./times.js";

/** Bounds the statements and expressions that are followed in one script, with its loops and calls. */
const MAX_WORK = 50_000;
/** Bounds expressions inside expressions, also through calls. */
const MAX_DEPTH = 200;
/** Bounds the size of one value, which a loop could double again and again. */
const MAX_SIZE = 500_000;

/** Follows a script's expressions, and keeps its variables. */
export abstract class Evaluator implements Context {
  scope = new Scope();
  answered: boolean;
  /** The statement that is being read. */
  protected current: AnyNode | undefined;
  private loops = 0;
  private work = 0;
  private depth = 0;
  private readonly aliases = new Map<string, Meaning>();

  constructor(
    readonly script: Script,
    readonly exchange: Exchange,
  ) {
    this.answered = script.listen === "test";
  }

  abstract invoke(callee: Meaning | undefined, args: readonly Meaning[]): Meaning;
  abstract test(title: string, body: Meaning | undefined): void;
  abstract evaluate(source: string): void;
  abstract wait(milliseconds: number, callback: Meaning): void;
  abstract sendRequest(steps: readonly Entry[], callback: Meaning | undefined): void;

  get inLoop(): boolean {
    return this.loops > 0;
  }

  emit(entries: readonly Entry[]): void {
    this.exchange.entries.push(...entries);
  }

  guarded<T>(work: () => T): [T, Check[]] {
    const { entries } = this.exchange;
    const start = entries.length;
    const result = this.looping(work);
    const guards = entries.splice(start) as Check[];
    return guards.every((each) => each.guard) ? [result, guards] : giveUp();
  }

  checkedType(subject: Meaning): string | undefined {
    return checkedType(this.exchange.entries, subject);
  }

  meaning(node: AnyNode): Meaning {
    this.spend();
    try {
      return ++this.depth > MAX_DEPTH ? giveUp() : this.worked(node);
    } finally {
      this.depth--;
    }
  }

  private worked(node: AnyNode): Meaning {
    if (
      node.type === "CallExpression" &&
      node.callee.type === "MemberExpression" &&
      node.arguments[0] &&
      sourceOf(node.callee).endsWith(".setDate")
    ) {
      const time = this.value(node.callee.object);
      return time.kind === "time" && !this.inLoop
        ? movedByDays(time, sourceOf(node.callee.object), sourceOf(node.arguments[0]))
        : giveUp();
    }
    const meaning = (this.aliases.size && this.aliases.get(sourceOf(node))) || meaningOf(node, this);
    return sizeOf(meaning) > MAX_SIZE ? giveUp() : meaning;
  }

  value(node: AnyNode): Meaning {
    return chosen(this.meaning(node), this);
  }

  looping<T>(work: () => T): T {
    this.loops++;
    try {
      return work();
    } finally {
      this.loops--;
    }
  }

  refuseInLoop(): void {
    if (this.inLoop) giveUp();
  }

  alias(source: string, meaning: Meaning, work: () => void): void {
    this.aliases.set(source, meaning);
    try {
      work();
    } finally {
      this.aliases.delete(source);
    }
  }

  kept(name: string, meaning: Meaning, always = false): Meaning {
    if (meaning.kind === "list")
      return listOf(meaning.items.map((item) => (item.kind === "text" ? this.kept(name, item) : item)));
    if (meaning.kind === "record")
      return recordOf(new Map([...meaning.members].map(([key, member]) => [key, this.kept(key, member)])));
    if (meaning.kind !== "text" || !(always || isFresh(meaning.text))) return meaning;
    const { kept, collected } = this.exchange;
    // Each request gets the same names, so that the steps of a script that they share are the same.
    let number = 1;
    while (kept.has(`${number} ${name}`)) number++;
    kept.add(`${number} ${name}`);
    const stored = collected.stableName(`script${number > 1 ? number : ""}_${name}`);
    this.emit([step`Store ${stored} = ${meaning.text} in scenario`]);
    return { ...meaning, text: valueNamed(stored) };
  }

  declare(target: AnyNode, meaning: Meaning, scope = this.scope): void {
    this.unpack(target, meaning, (name, value) => this.bind(scope, name, this.kept(name, value)));
  }

  assign(target: AnyNode, meaning: Meaning): void {
    if (target.type === "MemberExpression") {
      if (sourceOf(target.object) !== "tests") giveUp();
      const title = target.property.type === "Literal" ? target.property.value : undefined;
      if (typeof title === "string") this.emit([{ kind: "note", text: title }]);
      else if (target.computed) touch(target.property, this);
      this.emit(claimOf(meaning).steps(true));
      return;
    }
    this.unpack(target, meaning, (name, value) => {
      const binding = this.scope.find(name) ?? this.bind(this.scope.top, name, undefined);
      // The statement stands for any number of rounds, so it cannot count or collect.
      if (binding.loops < this.loops) giveUp();
      binding.meaning = this.kept(name, value);
      if (this.current) binding.statements.push(this.current);
    });
  }

  protected declarations(node: VariableDeclaration): void {
    const scope = node.kind === "var" ? this.scope.ofFunction : this.scope;
    for (const { id, init } of node.declarations) {
      const { entries } = this.exchange;
      const start = entries.length;
      try {
        let meaning = init ? this.meaning(init) : UNDEFINED;
        if (meaning.kind === "logical" && meaning.left.kind === "text") meaning = chosen(meaning, this);
        this.current = node;
        if (init || !scope.own.has(sourceOf(id))) this.declare(id, meaning, scope);
      } catch (error) {
        // A value that is not known does no harm until it is used.
        if (!isGivingUp(error) || !init || !isHarmless(init)) throw error;
        entries.length = start;
        touch(init, this);
        this.current = node;
        this.declareUnknown(id, node.kind === "var");
      }
    }
  }

  protected declareUnknown(target: AnyNode, isVar: boolean): void {
    for (const name of namesUsedBy(target)) this.bind(isVar ? this.scope.ofFunction : this.scope, name, undefined);
  }

  protected changeUnknown(name: string): void {
    const binding =
      this.scope.find(name) ??
      (/^(pm|postman|tests|_|Object)$/.test(name) ? undefined : this.bind(this.scope.top, name, undefined));
    if (!binding || binding.meaning?.kind === "api") return;
    // Other variables may hold the same object, or a part of the same body.
    const { meaning } = binding;
    const isShared = (other?: Meaning): boolean =>
      other === meaning || (other?.kind === "jsonpath" && meaning?.kind === "jsonpath");
    const changesInPlace =
      this.current && !new RegExp(`(^|[^.\\w$])${name.replaceAll("$", "\\$")}\\s*=[^=]`).test(sourceOf(this.current));
    for (const [, other] of changesInPlace && meaning ? this.scope.bindings() : [])
      if (isShared(other.meaning)) other.meaning = undefined;
    binding.meaning = undefined;
    if (this.current) binding.statements.push(this.current);
  }

  /**
   * Another response is about to come, so variables that read this one must read it as `recorded`, or be stored now.
   * Gives whether one of those that are `used` needs the record.
   */
  protected outdate(used: readonly string[], recorded: string): boolean {
    let isNeeded = false;
    for (const [name, binding] of this.scope.bindings()) {
      const { meaning } = binding;
      if (!meaning || /^(known|undefined|api|function|pattern|time|validator)$/.test(meaning.kind)) continue;
      if (meaning.kind === "text" && (isPlain(meaning) || used.includes(name)))
        binding.meaning = this.kept(name, meaning, !isPlain(meaning));
      else if (meaning.kind === "jsonpath" && (meaning.recorded || used.includes(name))) {
        isNeeded ||= !meaning.recorded;
        binding.meaning = { recorded, ...meaning };
      } else binding.meaning = undefined;
    }
    return isNeeded;
  }

  protected validated(schema: Json, value: Meaning | undefined): Meaning {
    return claimed({
      decided: () => undefined,
      steps: (holds) => (holds ? fitting(value ?? UNDEFINED, schema, "ajv") : giveUp()),
    });
  }

  protected within<T>(scope: Scope, work: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    try {
      return work();
    } finally {
      this.scope = outer;
    }
  }

  protected spend(): void {
    if (++this.work > MAX_WORK) giveUp();
  }

  private bind(scope: Scope, name: string, meaning: Meaning | undefined): Binding {
    const binding = {
      meaning,
      loops: this.loops,
      statements: this.current && /Declaration$/.test(this.current.type) ? [this.current] : [],
    };
    scope.own.set(name, binding);
    return binding;
  }

  private unpack(target: AnyNode, meaning: Meaning, bind: (name: string, value: Meaning) => void): void {
    if (target.type === "Identifier") bind(target.name, meaning);
    else if (target.type === "AssignmentPattern") {
      if (meaning.kind === "jsonpath") giveUp();
      this.unpack(target.left, present(meaning).kind === "undefined" ? this.value(target.right) : meaning, bind);
    } else if (target.type === "ArrayPattern") {
      for (const [at, element] of target.elements.entries())
        if (element) this.unpack(element, memberOf(chosen(meaning, this), at, this), bind);
    } else if (target.type === "ObjectPattern") {
      for (const property of target.properties) {
        if (property.type !== "Property" || property.computed || property.key.type !== "Identifier") giveUp();
        this.unpack(property.value, memberOf(chosen(meaning, this), property.key.name, this), bind);
      }
    } else giveUp();
  }
}

/** Whether it reads nothing but stored values. */
function isPlain({ text }: Extract<Meaning, { kind: "text" }>): boolean {
  return !/\$\{(path|header|cookie)\[/.test(typed(text));
}
