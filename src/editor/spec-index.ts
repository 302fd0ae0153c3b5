import type { Span } from "../problems/problem.js";
import type { StepDefinition } from "../registry/definitions.js";
import { isConcept, Registry } from "../registry/registry.js";
import { isSpec, type Source, stepsOf } from "./source.js";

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
  private readonly builtIn: Registry;

  /** In a built-in step, the parameter `<key>` is the name of a value. */
  constructor(steps: readonly StepDefinition[]) {
    const storing = steps.filter(({ origin, parameters }) => origin === "built-in" && parameters.includes("key"));
    this.builtIn = new Registry(storing, []);
  }

  set(path: string, source: Source | undefined): void {
    if (source) this.byPath.set(path, this.namesIn(source));
    else this.byPath.delete(path);
  }

  tags(): Set<string> {
    return new Set([...this.byPath.values()].flatMap((names) => names.tags));
  }

  stored(): Stored[] {
    return [...this.byPath.values()].flatMap((names) => names.stored);
  }

  private namesIn(source: Source): Names {
    const tags = isSpec(source) ? [source, ...source.scenarios].flatMap((owner) => owner.tags) : [];
    const stored = stepsOf(source).flatMap((step) => {
      const [match] = this.builtIn.match(step);
      const key = match && !isConcept(match.target) ? match.args[match.target.parameters.indexOf("key")] : undefined;
      return key?.kind === "text" && /^[^{}]+$/.test(key.text) ? [{ name: key.text.trim(), span: step.span }] : [];
    });
    return { tags: [...new Set(tags)], stored };
  }
}
