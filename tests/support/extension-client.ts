import { LspClient } from "./lsp.js";

const started: LspClient[] = [];

/** For `test.after`. A server that a failed test leaves would keep the file from ending. */
export async function stopServers() {
  for (const lsp of started.splice(0)) await lsp.stop();
}

/** The VS Code extension, as `specrun lsp` sees it. */
export class ExtensionClient {
  /** By address. */
  readonly specs = new Map();
  environments: string[] = [];
  private runs = 0;

  private constructor(readonly lsp: LspClient) {}

  static async start(folder: string, options: object = {}) {
    const lsp = await LspClient.start(folder, { initializationOptions: { protocol: 1, ...options } });
    started.push(lsp);
    return new ExtensionClient(lsp);
  }

  /** Brings `specs` up to date, and gives what has changed. */
  async tests() {
    const changes = await this.lsp.request("specrun/tests", {});
    for (const id of changes.removed) this.specs.delete(id);
    for (const node of changes.changed) this.specs.set(node.id, node);
    this.environments = changes.environments;
    return changes;
  }

  /** Every node, with the labels from its spec down as its `title`. */
  nodes(nodes = [...this.specs.values()], above = "") {
    return nodes.flatMap((node) => {
      const title = above + node.label;
      return [{ ...node, title }, ...this.nodes(node.children, `${title} > `)];
    });
  }

  /** Starts a run of the tests with these titles, or up to a place. `events` fills as it goes. */
  async start(what: string[] | { uri: string; line: number }, debug = false) {
    await this.tests();
    const run = ++this.runs;
    const nodes = this.nodes();
    const ids = Array.isArray(what) ? what.map((title) => nodes.find((node) => node.title === title).id) : undefined;
    const done = this.lsp.request("specrun/run", { run, debug, ids, upTo: ids ? undefined : what });
    const id = this.lsp.lastId;
    const events = () =>
      this.lsp.received
        .filter(({ method, params }) => method === "specrun/runEvent" && params.run === run)
        .map(({ params }) => ({ ...params, title: nodes.find((node) => node.id === params.id)?.title }));
    return { done, events, cancel: () => this.lsp.notify("$/cancelRequest", { id }) };
  }

  async run(what: string[] | { uri: string; line: number }) {
    const { done, events } = await this.start(what);
    const outcome = await done;
    const results = events().filter(({ kind }) => kind !== "output" && kind !== "started");
    return { ...outcome, results, verdicts: results.map(({ kind, title }) => `${kind} ${title}`) };
  }

  /** By line: the lens that opens a response. */
  async responses(name: string) {
    const lenses = await this.lsp.ask("codeLens", name);
    const shown = lenses.filter(({ command }) => command.command === "specrun.showResponse");
    return Object.fromEntries(
      shown.map(({ range, command }) => [range.start.line, { title: command.title, ref: command.arguments[0] }]),
    );
  }
}

/** A file's text after one of the server's edits. */
export function edited(text: string, { line, removedLines, text: added }) {
  const lines = text.split(/(?<=\n)/);
  lines.splice(line, removedLines, added);
  return lines.join("");
}
