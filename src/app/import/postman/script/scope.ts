import type { AnyNode } from "acorn";
import type { Meaning } from "./meaning.js";

export interface Binding {
  /** Undefined if it could not be told. */
  meaning: Meaning | undefined;
  /** The statements that gave it its value, which a To do shows with the code that uses it. */
  statements: AnyNode[];
  /** How many loops over a response's items it was declared in. */
  loops: number;
}

/** The variables of a script, a function or a block. */
export class Scope {
  readonly own = new Map<string, Binding>();

  constructor(
    readonly outer?: Scope,
    private readonly isBlock = false,
  ) {}

  find(name: string): Binding | undefined {
    return this.own.get(name) ?? this.outer?.find(name);
  }

  /** Where a `var` goes. */
  get ofFunction(): Scope {
    return this.isBlock && this.outer ? this.outer.ofFunction : this;
  }

  get top(): Scope {
    return this.outer?.top ?? this;
  }

  /** Every binding that can be seen from here, and those that they hide. */
  bindings(): [string, Binding][] {
    return [...this.own, ...(this.outer?.bindings() ?? [])];
  }
}
