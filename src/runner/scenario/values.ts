import type { Value } from "../../language/expression/evaluate.js";
import type { Table } from "./table.js";

/** A row's cell or a concept's argument. */
export interface Parameter extends Value {
  table?: Table;
  /** The argument before it was evaluated. */
  typed?: string;
}

/** Named values. Settings are listed by prefix for each request, so those lists are kept. */
export class Layer {
  private listed: Map<string, string[]> | undefined;

  constructor(readonly values: Map<string, Value> = new Map()) {}

  set(name: string, value: Value): void {
    if (this.listed && name.includes(".") && !this.values.has(name)) {
      for (const [prefix, names] of this.listed) if (name.startsWith(prefix)) names.push(name);
    }
    this.values.set(name, value);
  }

  namesUnder(prefix: string): readonly string[] {
    if (!this.values.size) return [];
    this.listed ??= new Map();
    const names = this.listed.get(prefix) ?? [...this.values.keys()].filter((name) => name.startsWith(prefix));
    this.listed.set(prefix, names);
    return names;
  }

  copy(): Layer {
    return new Layer(new Map(this.values));
  }
}

/** A row, or one call of a concept. It is never changed, so polling can come back to it. */
export interface Frame {
  parameters: ReadonlyMap<string, Parameter>;
  /** When it was bound, among this scenario's bindings. */
  order: number;
  outer: Frame | undefined;
}

/** What names mean in one scenario: its own latest binding, else the first of the `shared` layers that has one. */
export class Values {
  frame: Frame | undefined;
  private own = new Layer();
  private storedAt = new Map<string, number>();
  private clock = 0;

  constructor(private readonly shared: readonly Layer[]) {}

  enter(parameters: ReadonlyMap<string, Parameter>): void {
    this.frame = { parameters, order: ++this.clock, outer: this.frame };
  }

  leave(): void {
    this.frame = this.frame?.outer;
  }

  set(name: string, value: Value): void {
    this.own.set(name, value);
    this.storedAt.set(name, ++this.clock);
  }

  /** Gives a function that undoes what is set from now on. */
  checkpoint(): () => void {
    const { own, storedAt } = this;
    [this.own, this.storedAt] = [own.copy(), new Map(storedAt)];
    return () => {
      [this.own, this.storedAt] = [own, storedAt];
    };
  }

  get(name: string): Value | undefined {
    const frame = this.frame && this.frameWith(name);
    if (frame && frame.order > (this.storedAt.get(name) ?? 0)) return frame.parameters.get(name);
    let value = this.own.values.get(name);
    for (let at = 0; !value && at < this.shared.length; at++) value = this.shared[at]?.values.get(name);
    return value;
  }

  /** What `<name>` means: a column or a parameter, whatever was stored since. */
  parameter(name: string): Parameter | undefined {
    return this.frameWith(name)?.parameters.get(name);
  }

  namesUnder(prefix: string): readonly string[] {
    let names = this.own.namesUnder(prefix);
    for (const layer of this.shared) {
      const more = layer.namesUnder(prefix);
      if (more.length) names = names.length ? [...new Set([...names, ...more])] : more;
    }
    for (let frame = this.frame; frame; frame = frame.outer) {
      for (const name of frame.parameters.keys())
        if (name.startsWith(prefix) && !names.includes(name)) names = [...names, name];
    }
    return names;
  }

  names(): string[] {
    const names = [this.own, ...this.shared].flatMap((layer) => [...layer.values.keys()]);
    for (let frame = this.frame; frame; frame = frame.outer) names.push(...frame.parameters.keys());
    return [...new Set(names)];
  }

  private frameWith(name: string): Frame | undefined {
    let frame = this.frame;
    while (frame && !frame.parameters.has(name)) frame = frame.outer;
    return frame;
  }
}
