import { once } from "../../base/once.js";
import { Failure } from "../../base/problems/failure.js";
import { choiceHint } from "../../base/problems/nearest.js";
import type { Span } from "../../base/problems/problem.js";
import type { ExpressionFunction } from "../../language/expression/call.js";
import { parseStepText } from "../../language/step-text.js";
import type { DefineStep, HookOptions } from "../api.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Listeners, Placeholder } from "../scenario/shared.js";
import type {
  HookDefinition,
  HookFunction,
  HookName,
  Origin,
  StepDefinition,
  StepFamily,
  StepFunction,
  StepKind,
  StepOptions,
} from "./definitions.js";

/** The calls with which code adds to a library. */
export interface Definer {
  step: DefineStep<Scenario>;
  /** Steps that all start with these words. `define` is called when one of them is first asked for. */
  family(start: string, define: (step: DefineStep<Scenario>) => void): void;
  hook(name: HookName, run: HookFunction, options?: HookOptions): void;
  expressionFunction(definition: ExpressionFunction): void;
  placeholder(resolve: Placeholder<Scenario>): void;
  onResponse(listener: Listeners<Scenario>["response"][number]): void;
  onStep(listener: Listeners<Scenario>["step"][number]): void;
  onStore(listener: Listeners<Scenario>["store"][number]): void;
}

/** Everything that code has defined: the built-in steps, a dialect's, and the project's own. */
export class Library {
  /** The steps that are in no family. */
  readonly defined: StepDefinition[] = [];
  readonly families: StepFamily[] = [];
  readonly hooks: HookDefinition[] = [];
  readonly functions = new Map<string, ExpressionFunction>();
  /** The latest is asked first. */
  readonly placeholders: Placeholder<Scenario>[] = [];
  readonly listeners: Listeners<Scenario> = { response: [], step: [], store: [] };

  /** Every step. A run does without this, and lets its registry ask for the families that it needs. */
  get steps(): StepDefinition[] {
    return [...this.defined, ...this.families.flatMap((family) => family.steps())];
  }

  /** `locate` gives the place of the code that is defining. */
  definer(origin: Origin, locate?: () => Span | undefined): Definer {
    const step = (phrases: unknown, second: unknown, third?: unknown): void => {
      const [options, run] = typeof second === "function" ? [{}, second] : [second, third];
      const all = Array.isArray(phrases) ? phrases : [phrases];
      if (!isPlainFunction(run) || !all.length || !all.every(isPhrase)) {
        throw new Failure("step() needs a phrase and a function", {
          span: locate?.(),
          hint: 'Write step("Greet <name>", function (name) { … });',
        });
      }
      const kind = kindOf(options ?? {}, locate);
      for (const phrase of all) {
        this.defined.push({
          ...(options as StepOptions),
          ...wordsOf(phrase),
          kind,
          origin,
          span: locate?.(),
          run: run as StepFunction,
        });
      }
    };
    return {
      step,
      family: (start, define) => {
        const steps = once(() => {
          const library = new Library();
          define(library.definer(origin).step);
          return library.defined;
        });
        this.families.push({ start: start.toLowerCase(), steps });
      },
      hook: (name, run, options) => {
        if (!isPlainFunction(run) || !Array.isArray(options?.tags ?? [])) {
          throw new Failure(`${name}() needs a function`, {
            span: locate?.(),
            hint: `Write ${name}(function () { … }, { tags: ["db"] }); the tags are optional.`,
          });
        }
        this.hooks.push({ ...options, name, origin, span: locate?.(), run });
      },
      expressionFunction: (definition) => void this.functions.set(definition.name.toLowerCase(), definition),
      placeholder: (resolve) => void this.placeholders.unshift(resolve),
      onResponse: (listener) => void this.listeners.response.push(listener),
      onStep: (listener) => void this.listeners.step.push(listener),
      onStore: (listener) => void this.listeners.store.push(listener),
    };
  }

  include(other: Library): void {
    this.defined.push(...other.steps);
    this.hooks.push(...other.hooks);
    for (const [name, definition] of other.functions) this.functions.set(name, definition);
  }
}

const KINDS: readonly StepKind[] = ["prepare", "send", "check", "save", "local", "other"];

function kindOf({ kind, repeats, prepares, leavesDeferred }: StepOptions, locate?: () => Span | undefined): StepKind {
  if (kind === undefined) return repeats ? "check" : prepares ? "prepare" : leavesDeferred ? "local" : "other";
  if (KINDS.includes(kind)) return kind;
  throw new Failure(`"${kind}" is not a kind of step`, { span: locate?.(), hint: choiceHint(String(kind), KINDS) });
}

/** Calling a generator runs none of it, so it would always pass. */
function isPlainFunction(run: unknown): boolean {
  return typeof run === "function" && !run.constructor.name.includes("Generator");
}

function isPhrase(phrase: unknown): phrase is string | RegExp {
  return phrase instanceof RegExp || (typeof phrase === "string" && phrase.trim() !== "");
}

function wordsOf(phrase: string | RegExp): Pick<StepDefinition, "phrase" | "key" | "parameters"> {
  if (typeof phrase !== "string") {
    // The names of its groups, or their numbers.
    const groups = [...phrase.source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<(\w+)>|(?!\?))/g)].filter(
      ([text]) => text[0] === "(",
    );
    return { phrase, parameters: groups.map(([, name], at) => name ?? String(at + 1)) };
  }
  const { key, args } = parseStepText(phrase);
  return {
    phrase,
    key,
    parameters: args.map((arg) => ("name" in arg ? arg.name : "text" in arg ? arg.text : arg.path)),
  };
}
