import { now } from "../../base/clock.js";
import type { Span } from "../../base/problems/problem.js";
import { isSecretName } from "../../base/secrets/names.js";
import type { Value } from "../../language/expression/evaluate.js";
import { mayHoldExpression } from "../../language/expression/parse.js";
import { NotStored } from "./not-stored.js";
import { mayHarm, notSent, type StaleValue } from "./stale-value.js";
import type { Table } from "./table.js";

/** A row's cell or a concept's argument. */
export interface Parameter extends Value {
  table?: Table;
  /** The argument before it was evaluated. */
  typed?: string;
}

const NO_NAMES: readonly string[] = [];

/** The place of a step whose value has not come. */
export interface Unstored extends Span {
  /** The step is in a scenario that runs beside this one, so its value never will. */
  beside?: boolean;
  /** Its scenario failed, at this `now()`. One that was skipped may be meant to leave the older value. */
  failedAt?: number;
  /** Its spec has a table, so an older stored value is likely another row's. */
  inRow?: boolean;
}

/** When each value was stored, as a `now()`. */
const storedWhen = new WeakMap<Value, number>();

/** Named values. Settings are listed by prefix for each request, so those lists are kept. */
export class Layer {
  private listed: Map<string, string[]> | undefined;
  private versions: Map<readonly string[], object | undefined> | undefined;

  constructor(readonly values: Map<string, Value> = new Map()) {}

  set(name: string, value: Value): void {
    if (this.listed && name.includes(".") && !this.values.has(name)) {
      for (const [prefix, names] of this.listed) if (name.startsWith(prefix)) names.push(name);
    }
    this.values.set(name, value);
    this.versions = undefined;
  }

  hasAny(names: readonly string[]): boolean {
    return this.values.size > 0 && names.some((name) => this.values.has(name));
  }

  /** As `Settings.versionOf`. An expression may change, and a value of an earlier run may be given up. */
  versionOf(names: readonly string[]): object | undefined {
    this.versions ??= new Map();
    if (!this.versions.has(names)) {
      const values = names.flatMap((name) => this.values.get(name) ?? []);
      const mayChange = values.some(({ text, source }) => mayHoldExpression(text) || source === "session file");
      this.versions.set(names, mayChange ? undefined : {});
    }
    return this.versions.get(names);
  }

  namesUnder(prefix: string): readonly string[] {
    if (!this.values.size) return NO_NAMES;
    this.listed ??= new Map();
    const names = this.listed.get(prefix) ?? [...this.values.keys()].filter((name) => name.startsWith(prefix));
    this.listed.set(prefix, names);
    return names;
  }

  copy(): Layer {
    return new Layer(new Map(this.values));
  }
}

/** A row, or one call of a concept. It is never changed, so polling can come back to it. */
export interface Frame {
  parameters: ReadonlyMap<string, Parameter>;
  /** When it was bound, among this scenario's bindings. */
  order: number;
  outer: Frame | undefined;
}

/** What names mean in one scenario: its own latest binding, else the first of the `shared` layers that has one. */
export class Values {
  frame: Frame | undefined;
  /** The names that this scenario's steps have failed to store, or were skipped before they could, with their places. */
  readonly unstored = new Map<string, Span>();
  private teardownAt: number | undefined;
  private own = new Layer();
  private storedAt = new Map<string, number>();
  private clock = 0;
  private stale: StaleValue[] | undefined;

  /** A name in `unstoredElsewhere` does not get the value of an earlier run. */
  constructor(
    private readonly shared: readonly Layer[],
    private readonly unstoredElsewhere: readonly ReadonlyMap<string, Unstored>[] = [],
  ) {}

  /** From now on an `unstored` name has no value at all, since any other that it has is not this scenario's to delete. */
  startTeardown(): void {
    this.teardownAt = ++this.clock;
    this.stale = undefined;
  }

  /** As `get`, for an expression. In teardown it throws for an `unstored` name, unless that is `optional`. */
  use(name: string, optional = false): Value | undefined {
    const value = this.get(name) ?? this.get(name.normalize());
    if (value) this.noteIfStale(name.normalize(), value);
    const { teardownAt } = this;
    if (teardownAt === undefined) return value;
    const span = value ? this.unstored.get(name.normalize()) : this.unstoredAt(name.normalize());
    // A concept that teardown calls may have a parameter of that name.
    if (!span || (this.frameWith(name)?.order ?? 0) > teardownAt) return value;
    if (optional) return undefined;
    throw new NotStored(name, span);
  }

  /** Throws if this scenario has read an older value in place of one that was not stored, and the request may do harm. */
  refuseIfStale(method: string, url: string): void {
    const stale = this.stale?.find((each) => mayHarm(each, method, url));
    if (!stale) return;
    if (this.teardownAt === undefined) throw notSent(stale);
    this.stale = undefined;
    throw new NotStored(stale.name, stale.span);
  }

  /** The step that should have stored this name, in this scenario or an earlier one, and did not. */
  unstoredAt(name: string): Unstored | undefined {
    return this.unstored.get(name) ?? this.unstoredElsewhere.find((names) => names.has(name))?.get(name);
  }

  enter(parameters: ReadonlyMap<string, Parameter>): void {
    this.frame = { parameters, order: ++this.clock, outer: this.frame };
  }

  leave(): void {
    this.frame = this.frame?.outer;
  }

  set(name: string, value: Value): void {
    this.own.set(name, value);
    this.unstored.delete(name);
    this.stale &&= this.stale.filter((each) => each.name !== name);
    storedWhen.set(value, now());
    this.storedAt.set(name, ++this.clock);
  }

  /** Gives a function that undoes what is set from now on. */
  checkpoint(): () => void {
    const { own, storedAt } = this;
    [this.own, this.storedAt] = [own.copy(), new Map(storedAt)];
    return () => {
      [this.own, this.storedAt] = [own, storedAt];
    };
  }

  get(name: string): Value | undefined {
    const frame = this.frame && this.frameWith(name);
    if (frame && frame.order > (this.storedAt.get(name) ?? 0)) return frame.parameters.get(name);
    let value = this.own.values.get(name);
    for (let at = 0; !value && at < this.shared.length; at++) {
      value = this.shared[at]?.values.get(name);
      if (value?.source === "stored" && this.failedSince(name, value)?.inRow) value = undefined;
    }
    return value?.source === "session file" && this.unstoredAt(name) ? value.weaker : value;
  }

  /** What `<name>` means: a column or a parameter, whatever was stored since. */
  parameter(name: string): Parameter | undefined {
    return this.frameWith(name)?.parameters.get(name);
  }

  namesUnder(prefix: string): readonly string[] {
    let names = this.own.namesUnder(prefix);
    for (const layer of this.shared) {
      const more = layer.namesUnder(prefix);
      if (more.length) names = names.length ? [...new Set([...names, ...more])] : more;
    }
    for (let frame = this.frame; frame; frame = frame.outer) {
      for (const name of frame.parameters.keys())
        if (name.startsWith(prefix) && !names.includes(name)) names = [...names, name];
    }
    return names.length ? names.filter((name) => this.get(name)) : names;
  }

  /** Only the last layer, which all scenarios share, has versions. */
  versionOf(names: readonly string[]): object | undefined {
    if (this.own.hasAny(names)) return undefined;
    if ((this.frame || this.unstored.size) && names.some((name) => this.frameWith(name) || this.unstored.has(name)))
      return undefined;
    const last = this.shared.at(-1);
    return this.shared.some((layer) => layer !== last && layer.hasAny(names)) ? undefined : last?.versionOf(names);
  }

  names(): string[] {
    const names = [this.own, ...this.shared].flatMap((layer) => [...layer.values.keys()]);
    for (let frame = this.frame; frame; frame = frame.outer) names.push(...frame.parameters.keys());
    return [...new Set(names)].filter((name) => this.get(name));
  }

  /** The step of an earlier scenario that has failed to replace this value. */
  private failedSince(name: string, value: Value): Unstored | undefined {
    for (const names of this.unstoredElsewhere) {
      const place = names.get(name);
      if (place?.failedAt !== undefined && place.failedAt > (storedWhen.get(value) ?? 0)) return place;
    }
    return undefined;
  }

  private noteIfStale(name: string, value: Value): void {
    const place = this.unstoredAt(name);
    // An older token names no record.
    if (!place || this.own.values.has(name) || this.frameWith(name) || isSecretName(name)) return;
    const isEmpty = !value.text.trim() && value.source !== "stored";
    const span = this.failedSince(name, value) ?? (isEmpty ? place : undefined);
    if (span)
      this.stale = [...(this.stale ?? []).filter((each) => each.name !== name), { name, text: value.text, span }];
  }

  private frameWith(name: string): Frame | undefined {
    let frame = this.frame;
    while (frame && !frame.parameters.has(name)) frame = frame.outer;
    return frame;
  }
}
