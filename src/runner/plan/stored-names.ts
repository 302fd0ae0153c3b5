import { limits } from "../../base/problems/limits.js";
import type { Span } from "../../base/problems/problem.js";
import type { Argument } from "../../language/model.js";
import type { StoreIn } from "../api.js";
import type { StepDefinition } from "../registry/definitions.js";
import type { BoundStep } from "./bind.js";

export interface StoredName {
  name: string;
  where: StoreIn;
  span: Span;
}

/** The text of a name or a parameter, if it can be told without running anything. */
export type KnownText = (name: string) => string | undefined;

export function mayStore({ stores, kind, parameters }: StepDefinition): boolean {
  return stores !== undefined || ((kind === "save" || kind === "local") && parameters.includes("key"));
}

/** The names that a step stores, given its arguments. Unless it says otherwise, that is its `<key>`. */
export function namesStoredBy({ stores, parameters }: StepDefinition, args: readonly string[]): string[] {
  try {
    const names = stores ? stores(...args) : [args[parameters.indexOf("key")] ?? ""];
    return names.map((name) => name.trim().normalize()).filter((name) => /^[^{}]+$/.test(name));
  } catch {
    // A project's own function may not cope with an argument that is not known yet.
    return [];
  }
}

/** What these steps, and the concepts that they call, would have stored. */
export function storedNames(steps: readonly BoundStep[], known: KnownText): StoredName[] {
  const found: StoredName[] = [];
  // A scenario that was refused for its size is walked too.
  let left: number = limits.stepsInScenario;
  const walk = (list: readonly BoundStep[], lookup: KnownText): void => {
    for (const { step, args, definition, concept } of list) {
      if (left-- <= 0) return;
      if (definition ? !mayStore(definition) : !concept) continue;
      const texts = args.map((arg) => textOf(arg, lookup));
      if (concept) walk(concept.steps, (name) => texts[concept.source.parameters.indexOf(name)] ?? lookup(name));
      if (!definition) continue;
      const where = lastsIn(definition);
      for (const name of namesStoredBy(definition, texts)) found.push({ name, where, span: step.span });
    }
  };
  walk(steps, known);
  return found;
}

function textOf(arg: Argument | undefined, known: KnownText): string {
  if (arg?.kind === "parameter") return known(arg.name) ?? "";
  if (!arg || !("text" in arg)) return "";
  return arg.text.replace(/\$\{([^{}]+)\}/g, (typed, name: string) => known(name.trim()) ?? typed);
}

function lastsIn({ origin, phrase }: StepDefinition): StoreIn {
  const [, where] = / in (scenario|spec)$/.exec(String(phrase)) ?? [];
  if (where) return where === "spec" ? "spec" : "scenario";
  const isDialect = origin !== "built-in" && origin !== "project";
  return isDialect || /^(Load|Join) /.test(String(phrase)) ? "scenario" : "session";
}
