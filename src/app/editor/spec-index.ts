import type { Span } from "../../base/problems/problem.js";
import type { Argument } from "../../language/model.js";
import { startsLoop } from "../../runner/plan/loops.js";
import { mayStore, namesStoredBy } from "../../runner/plan/stored-names.js";
import type { StepKind } from "../../runner/registry/definitions.js";
import type { Library } from "../../runner/registry/library.js";
import { isConcept, Registry } from "../../runner/registry/registry.js";
import { isSpec, type ParsedFile, stepsOf } from "./source.js";

/** A step that gives a name a value, as `Store` and `Save` do. */
export interface Stored {
  name: string;
  span: Span;
}

/** What other files may use of one file. */
interface Names {
  tags: string[];
  stored: Stored[];
  /** Its columns and parameters. */
  bound: string[];
  /** The words of steps that may store values in ways that we cannot see, such as concepts and users' own steps. */
  mentioned: Set<string>;
}

const STORE_NOTHING = new Set<StepKind>(["prepare", "send", "check"]);

/** The tags and stored names of every file, so that completion reads none. */
export class SpecIndex {
  private readonly byPath = new Map<string, Names>();
  private readonly known: Registry;

  constructor({ defined, families }: Library) {
    const steps = defined.filter((step) => step.origin === "built-in" || mayStore(step));
    this.known = new Registry(steps, [], families);
  }

  set(path: string, source: ParsedFile | undefined): void {
    if (source) this.byPath.set(path, this.namesIn(source));
    else this.byPath.delete(path);
  }

  tags(): Set<string> {
    return new Set([...this.byPath.values()].flatMap((names) => names.tags));
  }

  stored(): Stored[] {
    return [...this.byPath.values()].flatMap((names) => names.stored);
  }

  /** The names that steps, tables and concepts give values to. */
  valueNames(): Set<string> {
    return new Set(
      [...this.byPath.values()].flatMap(({ stored, bound }) => [...stored.map(({ name }) => name), ...bound]),
    );
  }

  mentions(word: string): boolean {
    return [...this.byPath.values()].some(({ mentioned }) => mentioned.has(word));
  }

  private namesIn(source: ParsedFile): Names {
    const owners = isSpec(source) ? [source, ...source.scenarios] : [];
    const parameters = isSpec(source) ? [] : source.concepts.flatMap((concept) => concept.parameters);
    const stored: Stored[] = [];
    const mentioned = new Set<string>();
    for (const step of stepsOf(source)) {
      const [match] = this.known.match(step);
      const definition = match && !isConcept(match.target) ? match.target : undefined;
      const args = match?.args.map((arg) => (arg && "text" in arg ? arg.text : "")) ?? [];
      const names = !definition
        ? []
        : startsLoop(definition)
          ? args.slice(-1).filter(Boolean)
          : namesStoredBy(definition, args);
      if (names.length) stored.push(...names.map((name) => ({ name, span: step.span })));
      else if (definition?.origin !== "built-in" || !STORE_NOTHING.has(definition.kind))
        for (const word of step.args.flatMap(textsOf).concat(step.text).flatMap(wordsIn)) mentioned.add(word);
    }
    return {
      tags: [...new Set(owners.flatMap((owner) => owner.tags))],
      stored,
      bound: [...new Set([...parameters, ...owners.flatMap((owner) => owner.table?.header ?? [])])],
      mentioned,
    };
  }
}

/** The words of a text, but for those that only use a value. */
export function wordsIn(text: string): string[] {
  return text.replace(/\$\{[^{}]*\}/g, " ").match(/[\p{L}_][\p{L}\p{M}\p{N}_-]*/gu) ?? [];
}

function textsOf(arg: Argument): string[] {
  return arg.kind === "table" ? [arg.table.header, ...arg.table.rows].flat() : arg.kind === "block" ? [arg.text] : [];
}
