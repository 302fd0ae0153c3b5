import type { Span } from "../../base/problems/problem.js";
import type { StepDefinition } from "../../runner/registry/definitions.js";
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
}

/** The tags and stored names of every file, so that completion reads none. */
export class SpecIndex {
  private readonly byPath = new Map<string, Names>();
  private readonly storing: Registry;

  /** `<key>` names a value in the built-in steps, and in a dialect's steps that save one. */
  constructor(steps: readonly StepDefinition[]) {
    const found = steps.filter(
      ({ origin, phrase, parameters }) =>
        parameters.includes("key") && (origin === "built-in" || /^I (save|grab) /.test(String(phrase))),
    );
    this.storing = new Registry(found, []);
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

  private namesIn(source: ParsedFile): Names {
    const tags = isSpec(source) ? [source, ...source.scenarios].flatMap((owner) => owner.tags) : [];
    const stored = stepsOf(source).flatMap((step) => {
      const [match] = this.storing.match(step);
      const key = match && !isConcept(match.target) ? match.args[match.target.parameters.indexOf("key")] : undefined;
      return key?.kind === "text" && /^[^{}]+$/.test(key.text) ? [{ name: key.text.trim(), span: step.span }] : [];
    });
    return { tags: [...new Set(tags)], stored };
  }
}
