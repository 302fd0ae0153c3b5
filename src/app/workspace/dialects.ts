import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import { quote } from "../../base/words.js";
import type { Binder } from "../../runner/plan/bind.js";
import { type Definer, Library } from "../../runner/registry/library.js";
import { isConcept, Registry } from "../../runner/registry/registry.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { MALFORMED, type MalformedMacro, SWITCHED_OFF, type SwitchedOff } from "../../runner/scenario/unknown-value.js";

interface Dialect {
  load(): Promise<{ define(definer: Definer): void }>;
  /** How its placeholders look, so that one can be named without loading it. */
  placeholders?: RegExp;
  /** How a mistyped one starts, and a right one. If `mistyped` has a group, that must name a value. */
  macros?: { mistyped: RegExp; example: string };
}

const DIALECTS = new Map<string, Dialect>([
  [
    "godog",
    {
      load: () => import("../../steps/dialects/godog/index.js"),
      placeholders: /^\{\{\./,
      macros: {
        mistyped: /\{\{(?:-?\s*(?:[a-z]+\s+(?:[^{}]{0,80}[\s(])?)?\.[\p{L}_]|\s*([\p{Lu}_][\p{Lu}\d_]*)\s*\}\})/gu,
        example: "{{.NAME}}",
      },
    },
  ],
  ["cucumber-api", { load: () => import("../../steps/dialects/cucumber-api/index.js") }],
  [
    "bdd-for-all",
    {
      load: () => import("../../steps/dialects/bdd-for-all/index.js"),
      placeholders: /^\{\{(?:response(?:\.\w+)?|vars|cache|faker)::/,
      macros: {
        mistyped: /\{\{\s*(?:[a-z][\w.]{0,40}\s*::|(?:response(?:\.\w+)?|vars|cache|faker)\s*:)/gi,
        example: "{{cache::name}}",
      },
    },
  ],
  [
    "heat",
    {
      load: () => import("../../steps/dialects/heat/index.js"),
      placeholders:
        /^(?:(?:preload|SysProp|wiremock|getStep)[[(]|TODAY(?:$|[+_-])|(?:Not)?Present$|(?:response\[[^\]]*\]\.)?path\[(?:\.\]$|[{[].*[}\]],|(?![$/])[^?]*(?:\w\(|\w\s*\{|\.'|[=<>])))/s,
      macros: {
        mistyped: /^\$\{(?:(?:path|preload|SysProp|wiremock|getStep|header|cookie)[[(]|TODAY|(?:Not)?Present)/g,
        example: "${preload[NAME]}",
      },
    },
  ],
  ["pytest-dsl", { load: () => import("../../steps/dialects/pytest-dsl/index.js") }],
]);

/** The dialects that are on in each library. */
const switchedOn = new WeakMap<Library, readonly string[]>();

/** Adds the dialects that the setting `dialects` names. */
export async function addDialects(library: Library, scenario: Scenario): Promise<void> {
  const on = [...new Set((await scenario.settings.list("dialects")).map((name) => name.toLowerCase()))];
  for (const name of on) {
    const dialect = DIALECTS.get(name);
    if (!dialect) {
      throw new Failure(`The setting dialects names ${quote(name)}, which is not a dialect`, {
        hint: choiceHint(name, [...DIALECTS.keys()]),
        span: scenario.values.get("dialects")?.span,
      });
    }
    (await dialect.load()).define(library.definer(name));
  }
  switchedOn.set(library, on);
  const explain: SwitchedOff = (placeholder) => {
    const [name] =
      [...DIALECTS].find(([each, { placeholders }]) => !on.includes(each) && placeholders?.test(placeholder)) ?? [];
    if (!name) return undefined;
    const typed = placeholder.startsWith("{{") ? placeholder : `\${${placeholder}}`;
    return new Failure(`${typed} belongs to the dialect ${name}, which is off`, { hint: howToSwitchOn(name, on) });
  };
  scenario.run.state.set(SWITCHED_OFF, explain);
  if (on.length) scenario.run.state.set(MALFORMED, malformedIn(on));
}

/** A mistyped macro would be sent as text, or make a negative check hold. */
function malformedIn(on: readonly string[]): MalformedMacro {
  const all = on.flatMap((name) => DIALECTS.get(name)?.macros ?? []);
  return (text, values) => {
    for (const { mistyped, example } of all) {
      const found = [...text.matchAll(mistyped)].find(([, name]) => !name || values.get(name));
      if (!found) continue;
      const [typed] = /^[^}\n]{0,80}\}{0,2}/.exec(text.slice(found.index)) ?? [];
      return new Failure(`${typed} is a malformed macro`, {
        hint: `Write it like ${example}. To send it as it is, set unknown_placeholders = keep.`,
      });
    }
    return undefined;
  };
}

/** Gives the problems of unknown steps their hints, in place. A step may belong to a dialect that is off. */
export async function explainUnknownSteps(binder: Binder, library: Library): Promise<void> {
  await binder.explainUnknown();
  const on = switchedOn.get(library) ?? [];
  const off = new Library();
  for (const [name, { load }] of DIALECTS) if (!on.includes(name)) (await load()).define(off.definer(name));
  const registry = new Registry(off.steps, []);
  for (const [problem, step] of binder.unknown) {
    const target = registry.matchMain(step)[0]?.target;
    if (!target || isConcept(target)) continue;
    problem.message = `This step belongs to the dialect ${target.origin}, which is off: ${step.text}`;
    problem.hint = howToSwitchOn(target.origin, on);
    problem.replacement = undefined;
  }
}

function howToSwitchOn(name: string, on: readonly string[]): string {
  return `To switch it on, put this in env/default/default.properties: dialects = ${[...on, name].join(", ")}`;
}
