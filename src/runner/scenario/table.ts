/** A step's table argument. Its cells are evaluated text. */
export class Table {
  readonly headers: { cells: string[] };
  readonly rows: { cells: string[] }[];

  constructor(header: string[], rows: string[][]) {
    this.headers = { cells: header };
    this.rows = rows.map((cells) => ({ cells }));
  }

  /** Each row as an object, by column name. */
  records(): Record<string, string>[] {
    return this.rows.map(({ cells }) =>
      Object.fromEntries(this.headers.cells.map((name, at) => [name, cells[at] ?? ""])),
    );
  }

  /** Calls `visit` with each record in turn, and waits for it. */
  entries(visit: (record: Record<string, string>) => unknown): Promise<void> {
    // gauge-js code often does not wait for this call, so a plain `visit` sees every row, or throws, at once.
    const records = this.records();
    for (const [at, record] of records.entries()) {
      const result = visit(record);
      if (!(result instanceof Promise)) continue;
      return records.slice(at + 1).reduce((before, next) => before.then(() => visit(next)), result);
    }
    return Promise.resolve();
  }

  /** The header and the rows. */
  lines(): string[][] {
    return [this.headers.cells, ...this.rows.map((row) => row.cells)];
  }

  toString(): string {
    return this.lines()
      .map((cells) => `| ${cells.join(" | ")} |`)
      .join("\n");
  }
}

/** A table whose cells may start with a word that has a meaning, which data must not be able to give them. */
export class MarkedTable extends Table {
  constructor(
    lines: string[][],
    /** For each cell of `lines()`, the text that the author typed at its start. */
    readonly typedStarts: readonly (readonly string[])[],
  ) {
    super(lines[0] ?? [], lines.slice(1));
  }
}
