import type { Collected } from "../collected.js";
import { type ImportedValue, type Step, step } from "../model.js";
import { nameOf, type Text, valueNamed } from "../text.js";
import { DYNAMIC } from "./dynamic.js";

/** Weakest first. */
const SCOPES = ["globals", "collectionVariables", "environment", "variables"] as const;
export type Scope = (typeof SCOPES)[number];
type Values = ReadonlyMap<string, string>;

const REFERENCE = /\{\{([^{}]*)\}\}/g;
const SETTER = /\.set(?:\w+Variable)?\(\s*["'`]([^"'`\n]+)["'`]/g;

export function isScope(name: string): name is Scope {
  return SCOPES.some((scope) => scope === name);
}

export function namesSetBy(script: string): string[] {
  return [...script.matchAll(SETTER)].map(([, name = ""]) => name);
}

/** Postman's variables as specrun's values, followed through the collection in the order in which it runs. */
export class Variables {
  /** The variable that becomes base_url. */
  base?: string;
  /** Used, and given no value by a file or a script. */
  readonly missing = new Set<string>();
  /** Dynamic variables that have no match. */
  readonly unconverted = new Set<string>();
  private readonly names = new Map<string, string>();
  /** The values of scopes that a stronger scope hides, where a script asks for them. */
  private readonly hidden: ImportedValue[] = [];
  private readonly changed = new Set<string>();
  private readonly strongestSet = new Map<string, number>();

  constructor(
    private readonly files: Partial<Record<Scope, Values>>,
    private readonly otherEnvironments: readonly Values[],
    /** The variables that some script sets. */
    private readonly settable: ReadonlySet<string>,
    private readonly collected: Collected,
  ) {}

  /** From here on, the variables that a script sets have values that are not known. */
  passed(script: string): void {
    for (const key of namesSetBy(script)) this.changed.add(key);
  }

  /** Text with its `{{variables}}` live. */
  text(template: string, change: (text: string) => string = String): Text {
    return template
      .split(REFERENCE)
      .map((piece, at) => (at % 2 ? (this.reference(piece) ?? change(`{{${piece}}}`)) : change(piece)));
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
    return this.settable.has(key) && !this.changed.has(key) && this.initial(key) === "";
  }

  get(scope: Scope, key: string): Text {
    if (!this.isKnown(key)) this.missing.add(key);
    return valueNamed(this.nameIn(scope, key));
  }

  /** The value lasts for the spec, as it does for one run of a collection. */
  set(scope: Scope, key: string, value: Text): Step {
    const name = this.nameIn(scope, key);
    this.changed.add(key);
    this.strongestSet.set(key, Math.max(SCOPES.indexOf(scope), this.strongestSet.get(key) ?? 0));
    return step`Store ${nameOf(name)} = ${value} in spec`;
  }

  /** What a variable is once a scope has dropped it. */
  below(scope: Scope, key: string): Text {
    const weaker = SCOPES.slice(0, SCOPES.indexOf(scope)).map((each) => this.files[each]?.get(key));
    return this.text(weaker.findLast((value) => value !== undefined) ?? "");
  }

  values(): ImportedValue[] {
    const values = this.keys().flatMap((key) => {
      const value = this.initial(key);
      return value === undefined ? [] : [this.valueOf(key, value)];
    });
    return [...values, ...this.hidden];
  }

  /** The values that differ if another environment is used in place of the first. */
  valuesIn(environment: Values): ImportedValue[] {
    return this.keys().flatMap((key) => {
      const value = this.initial(key, { ...this.files, environment });
      return value === this.initial(key) ? [] : [this.valueOf(key, value ?? "")];
    });
  }

  name(key: string): string {
    if (key === this.base) return "base_url";
    const name = this.names.get(key) ?? this.collected.freeName(key);
    this.names.set(key, name);
    return name;
  }

  keys(): string[] {
    return [
      ...new Set([...Object.values(this.files), ...this.otherEnvironments].flatMap((values) => [...values.keys()])),
    ];
  }

  private valueOf(key: string, value: string): ImportedValue {
    return { name: this.name(key), value: this.text(value), yields: this.settable.has(key) };
  }

  private initial(key: string, files = this.files): string | undefined {
    return SCOPES.map((scope) => files[scope]?.get(key)).findLast((value) => value !== undefined);
  }

  private isKnown(key: string): boolean {
    return this.changed.has(key) || this.initial(key) !== undefined;
  }

  /** Undefined where Postman sends the braces as they are, and that is what was meant. */
  private reference(key: string): Text | undefined {
    if (this.isKnown(key)) return valueNamed(this.name(key));
    if (/^\$\w+$/.test(key) && !DYNAMIC.has(key)) this.unconverted.add(key);
    if (key.startsWith("$")) return DYNAMIC.get(key);
    if (this.settable.has(key) || !/^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(key)) return undefined;
    this.missing.add(key);
    return valueNamed(this.name(key));
  }

  private nameIn(scope: Scope, key: string): string {
    const strongest = Math.max(
      SCOPES.findLastIndex((each) => this.files[each]?.has(key)),
      this.strongestSet.get(key) ?? 0,
    );
    if (SCOPES.indexOf(scope) >= strongest) return this.name(key);
    const name = this.name(`${scope.replace("Variables", "")} ${key}`);
    const value = this.files[scope]?.get(key);
    if (value !== undefined && !this.hidden.some((each) => each.name === name))
      this.hidden.push({ name, value: this.text(value), yields: true });
    return name;
  }
}
