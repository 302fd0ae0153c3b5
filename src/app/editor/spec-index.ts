import type { Span } from "../../base/problems/problem.js";
import { startsLoop } from "../../runner/plan/loops.js";
import { mayStore, namesStoredBy } from "../../runner/plan/stored-names.js";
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

  constructor(steps: readonly StepDefinition[]) {
    const found = steps.filter((step) => mayStore(step) || startsLoop(step));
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
      if (!match || isConcept(match.target)) return [];
      const args = match.args.map((arg) => (arg && "text" in arg ? arg.text : ""));
      const names = startsLoop(match.target) ? args.slice(-1).filter(Boolean) : namesStoredBy(match.target, args);
      return names.map((name) => ({ name, span: step.span }));
    });
    return { tags: [...new Set(tags)], stored };
  }
}
