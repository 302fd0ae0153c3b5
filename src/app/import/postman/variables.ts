import { type Json, textOf } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import type { Collected } from "../collected.js";
import type { ImportedValue } from "../model.js";
import { slug } from "../names.js";
import { type Text, valueNamed } from "../text.js";
import { dynamicValue } from "./dynamic.js";

/** Weakest first. */
const SCOPES = ["globals", "collectionVariables", "environment", "iterationData", "variables"] as const;
export type VariableScope = (typeof SCOPES)[number];
/** A value of the type "json" came from a response, and may have any. */
export type ValueType = "string" | "number" | "boolean" | "json";
export type Values = ReadonlyMap<string, Json>;

/** A variable in one scope, at one point of the run. */
interface Slot {
  /** The name of the value that a step has stored. A file's value has none, nor has an object that only scripts use. */
  name?: string;
  inFile?: boolean;
  type?: ValueType;
  constant?: Json;
  /** The request whose scripts have read it last. */
  readBy?: object;
}

export interface Sources {
  files: Partial<Record<VariableScope, Values>>;
  otherEnvironments: readonly Values[];
  /** The types of a data file's columns. */
  columns: ReadonlyMap<string, ValueType>;
  scripts: readonly string[];
}

const REFERENCE = /\{\{([^{}]*)\}\}/g;
const SETTER = /\.set(?:\w+Variable)?\(\s*["'`]([^"'`\n]+)["'`]/g;
const GETTER = /\.get(?:\w+Variable)?\(\s*["'`]([^"'`\n]+)["'`]/g;
/** Bounds how often values that hold each other are written out. */
const MAX_EXPANSIONS = 10_000;

export function isVariableScope(name: string): name is VariableScope {
  return SCOPES.some((scope) => scope === name);
}

export function namesSetBy(script: string): string[] {
  return [...script.matchAll(SETTER)].map(([, name = ""]) => name);
}

/**
 * Postman's variables as specrun's values, followed through the collection in the order in which it runs.
 * A step that may not get to run stores under a name that has no other value. So a later request that needs it fails,
 * and is never sent with an exported or an earlier value.
 */
export class Variables {
  /** The variable that becomes base_url. */
  base?: string;
  /** The column that numbers the rows of a data file. */
  counter?: string;
  /** Dynamic variables that have no match. */
  readonly unconverted = new Set<string>();
  /** The variables that are used with no value, by their names in the spec. */
  readonly missing = new Map<string, string>();
  private slots = new Map<string, Slot>();
  /** The variables whose own name is in use for a file's value, or for one that a step stores. */
  private claims = new Map<string, "file" | "step">();
  private request = { name: "" };
  private readonly names = new Map<string, string[]>();
  /** The values of scopes that a stronger scope hides, where a script asks for them. */
  private readonly hidden = new Map<string, ImportedValue>();
  private readonly settable: Set<string>;
  private readonly read: Set<string>;
  private expansions = 0;

  constructor(
    private readonly sources: Sources,
    private readonly collected: Collected,
  ) {
    this.settable = new Set(sources.scripts.flatMap(namesSetBy));
    this.read = new Set(sources.scripts.flatMap((script) => [...script.matchAll(GETTER)].map(([, key = ""]) => key)));
    for (const [scope, values] of Object.entries(sources.files)) {
      for (const [key, constant] of values) {
        const type = isNumber(constant) ? "number" : typeof constant === "boolean" ? "boolean" : "string";
        this.slots.set(`${scope} ${key}`, { inFile: true, type, constant });
      }
    }
    for (const [key, type] of sources.columns) this.slots.set(`iterationData ${key}`, { inFile: true, type });
  }

  startRequest(name: string): void {
    this.request = { name };
  }

  /** Gives a function that undoes what is set from now on. */
  checkpoint(): () => void {
    const [slots, claims] = [new Map(this.slots), new Map(this.claims)];
    return () => {
      [this.slots, this.claims] = [slots, claims];
    };
  }

  /** A view that later changes do not reach. */
  frozen(): Variables {
    return Object.assign(Object.create(this), { slots: new Map(this.slots) });
  }

  /** Text with its `{{variables}}` live. */
  text(template: string, change: (text: string) => string = String, byScript = false): Text {
    return template
      .split(REFERENCE)
      .map((piece, at) => (at % 2 ? (this.reference(piece, byScript) ?? change(`{{${piece}}}`)) : change(piece)));
  }

  /** Text with the values that its variables have before any script changes them, as far as they are known. */
  starting(template: string): string {
    let text = template;
    for (let depth = 0; depth < 5 && text.length < 10_000; depth++)
      text = text.replace(REFERENCE, (whole, key: string) => this.initial(key) ?? whole);
    return text;
  }

  /** Whether it is a variable that stays empty until a later script sets it. */
  isStillEmpty(template: string): boolean {
    const [, key = ""] = /^\{\{([^{}]*)\}\}$/.exec(template) ?? [];
    const slot = this.strongest(key)?.[1];
    return this.settable.has(key) && Boolean(slot?.inFile) && slot?.constant === "";
  }

  isReadByScript(key: string): boolean {
    return this.read.has(key);
  }

  /** What a script reads. There is no `state` if it may be in a file that the import was not given. */
  get(scope: VariableScope, key: string): Slot & { state?: "set" | "unset" } {
    const [found = scope, slot = this.slots.get(`${scope} ${key}`)] =
      scope === "variables" ? (this.strongest(key) ?? []) : [];
    if (!slot) {
      const isUnset = this.settable.has(key) || this.strongest(key) || scope === "iterationData";
      return { name: this.unknown(key, scope), state: isUnset ? "unset" : undefined };
    }
    slot.readBy = this.request;
    const { type, constant } = slot;
    return { name: this.nameOf(found, key, slot), type, constant, state: "set" };
  }

  /** Gives the name to store it under. A step `isSure` if it runs whenever its scenario does. */
  set(scope: VariableScope, key: string, value: Pick<Slot, "type" | "constant">, isSure: boolean): string {
    const old = this.slots.get(`${scope} ${key}`);
    const isHidden = SCOPES.indexOf(this.strongest(key)?.[0] ?? scope) > SCOPES.indexOf(scope);
    let name = isSure && old?.readBy !== this.request ? old?.name : undefined;
    if (!name && !isHidden && !this.claims.has(key) && !this.sources.columns.has(key)) {
      this.claims.set(key, "step");
      name = this.name(key);
      this.missing.delete(name);
    }
    name ??= this.furtherName(key, this.request.name);
    // The same step runs again for the next row of data.
    if (this.counter && !isSure) name = `row\${${this.counter}}_${name}`;
    this.slots.set(`${scope} ${key}`, { ...value, name });
    return name;
  }

  /** An object or a list that a script spells out. It needs no step. */
  keep(scope: VariableScope, key: string, constant: Json): void {
    this.slots.set(`${scope} ${key}`, { constant });
  }

  unset(scope: VariableScope, key: string): void {
    this.slots.delete(`${scope} ${key}`);
  }

  /** Code that was not converted sets it, in some scope. Gives the name that the spec will look for. */
  lose(key: string): string {
    const scopes = SCOPES.filter((scope) => scope !== "iterationData");
    const name = this.set(this.strongest(key)?.[0] ?? "globals", key, {}, false);
    for (const scope of scopes) this.slots.set(`${scope} ${key}`, { name });
    return name;
  }

  values(): ImportedValue[] {
    const values = this.keys().flatMap((key) => {
      const value = this.initial(key);
      return value === undefined ? [] : [this.valueOf(key, value)];
    });
    return [...values, ...this.hidden.values()];
  }

  /** The values that differ if another environment is used in place of the first. */
  valuesIn(environment: Values): ImportedValue[] {
    return this.keys().flatMap((key) => {
      const value = this.initial(key, { ...this.sources.files, environment });
      return value === this.initial(key) ? [] : [this.valueOf(key, value ?? "")];
    });
  }

  name(key: string): string {
    if (!this.names.has(key)) this.names.set(key, [key === this.base ? "base_url" : this.collected.freeName(key)]);
    return this.names.get(key)?.[0] ?? key;
  }

  allNames(key: string): string[] {
    return this.names.get(key) ?? [];
  }

  /** The variables whose exported values go into the properties. */
  keys(): string[] {
    const { files, otherEnvironments, columns } = this.sources;
    const keys = [...Object.values(files), ...otherEnvironments].flatMap((values) => [...values.keys()]);
    return [...new Set(keys)].filter((key) => this.claims.get(key) !== "step" && !columns.has(key));
  }

  private valueOf(key: string, value: string): ImportedValue {
    const text = value.split(REFERENCE).map((piece, at) => {
      if (at % 2 === 0) return piece;
      return this.initial(piece) === undefined
        ? (this.reference(piece, false) ?? `{{${piece}}}`)
        : valueNamed(this.name(piece));
    });
    return { name: this.name(key), value: text, yields: this.settable.has(key) };
  }

  private initial(key: string, files = this.sources.files): string | undefined {
    const value = SCOPES.map((scope) => files[scope]?.get(key)).findLast((each) => each !== undefined);
    return value === undefined ? value : textOf(value);
  }

  private strongest(key: string): [VariableScope, Slot] | undefined {
    const scope = SCOPES.findLast((each) => this.slots.has(`${each} ${key}`));
    const slot = this.slots.get(`${scope} ${key}`);
    return scope && slot && [scope, slot];
  }

  /** Undefined where Postman sends the braces as they are, and that is what was meant. */
  private reference(key: string, byScript: boolean): Text | undefined {
    const [scope, slot] = this.strongest(key) ?? [];
    if (scope && slot) {
      if (byScript) slot.readBy = this.request;
      const template = slot.inFile && typeof slot.constant === "string" ? slot.constant : "";
      if (this.holdsSettable(template, new Set([key])) && ++this.expansions < MAX_EXPANSIONS)
        return this.text(template, String, byScript);
      const name = this.nameOf(scope, key, slot);
      return name === undefined ? String(slot.constant) : valueNamed(name);
    }
    if (/^\$\w+$/.test(key) && !dynamicValue(key)) this.unconverted.add(key);
    if (key.startsWith("$")) return dynamicValue(key);
    if (this.settable.has(key) || !/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(key)) return undefined;
    return valueNamed(this.unknown(key, "variables"));
  }

  /** A property cannot follow a variable whose name in the spec changes, so such a value is written out. */
  private holdsSettable(template: string, seen: Set<string>): boolean {
    const keys = [...template.matchAll(REFERENCE)].map(([, key = ""]) => key);
    if (keys.some((key) => seen.has(key))) return false;
    return keys.some(
      (key) =>
        this.settable.has(key) ||
        this.sources.columns.has(key) ||
        this.holdsSettable(this.initial(key) ?? "", seen.add(key)),
    );
  }

  private unknown(key: string, scope: VariableScope): string {
    const isTaken = this.claims.get(key) === "step" || this.strongest(key);
    const name = isTaken ? this.collected.stableName(`${scope.replace("Variables", "")}_${key}`) : this.name(key);
    this.missing.set(name, key);
    return name;
  }

  private nameOf(scope: VariableScope, key: string, slot: Slot): string | undefined {
    if (!slot.inFile) return slot.name;
    const { files, columns } = this.sources;
    const strongest = columns.has(key) ? "iterationData" : SCOPES.findLast((each) => files[each]?.has(key));
    if (scope === strongest && this.claims.get(key) !== "step") {
      this.claims.set(key, "file");
      return this.name(key);
    }
    const name = this.collected.stableName(`${scope.replace("Variables", "")}_${key}`);
    if (!this.hidden.has(name)) this.hidden.set(name, { ...this.valueOf(key, textOf(slot.constant ?? "")), name });
    return name;
  }

  /** The variable's own name comes last, so that a secret's name is still one. */
  private furtherName(key: string, request: string): string {
    const start = slug(request, "new").split("-").slice(0, 3).join("_");
    const own = this.name(key);
    const names = this.allNames(key);
    const number = names.filter((name) => name.startsWith(`${start}_`)).length + 1;
    names.push(this.collected.freeName(`${start}_${number > 1 ? `${number}_` : ""}${own}`));
    return names.at(-1) ?? own;
  }
}
