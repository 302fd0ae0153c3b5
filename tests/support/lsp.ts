import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

// It reads and writes the protocol's frames itself, so a stray byte on the server's standard output fails a test.
// It imports nothing of the test runner, so that the benchmark can use it.

const cli = fileURLToPath(new URL("../../dist/cli.cjs", import.meta.url));

const MODERN = {
  workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
  textDocument: {
    completion: { completionItem: { snippetSupport: true } },
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
  },
};

export interface ClientOptions {
  /** The default is what VS Code says. With `{}`, the server has to watch the files itself. */
  capabilities?: object;
  initializationOptions?: object;
  args?: string[];
  env?: Record<string, string>;
}

/** An editor, as `specrun lsp` sees one. Files are named from `folder`, and lines count from 0. */
export class LspClient {
  /** By address: the latest that were published. */
  readonly published = new Map();
  /** Every message from the server. */
  readonly received = [];
  readonly child;
  readonly exited: Promise<number | null>;
  capabilities;
  private readonly waiting = new Map();
  private readonly versions = new Map<string, number>();
  private buffer = Buffer.alloc(0);
  lastId = 0;

  private constructor(
    readonly folder: string,
    { args = ["--stdio"], env }: ClientOptions,
  ) {
    const { PATH, HOME, SystemRoot, TEMP } = process.env;
    this.child = spawn(process.execPath, [cli, "lsp", ...args], {
      env: { PATH, HOME, SystemRoot, TEMP, ...env },
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.child.stdout.on("data", (bytes) => this.read(bytes));
    this.child.stdin.on("error", () => {});
    this.exited = new Promise((resolve) => this.child.on("close", resolve));
    void this.exited.then(() => {
      for (const { reject } of this.waiting.values()) reject(new Error("The language server ended"));
    });
  }

  static async start(folder: string, options: ClientOptions = {}) {
    const client = new LspClient(folder, options);
    const { capabilities = MODERN, initializationOptions } = options;
    const params = { processId: process.pid, rootUri: pathToFileURL(folder).href, capabilities, initializationOptions };
    client.capabilities = (await client.request("initialize", params)).capabilities;
    client.notify("initialized", {});
    return client;
  }

  uri(name: string) {
    return pathToFileURL(join(this.folder, name)).href;
  }

  request(method: string, params?: object) {
    const id = ++this.lastId;
    this.send({ id, method, params });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  notify(method: string, params?: object) {
    this.send({ method, params });
  }

  /** Opens a file, or replaces its text if it is open. Without `text`, it is as on the disk. */
  open(name: string, text = readFileSync(join(this.folder, name), "utf8")) {
    const version = (this.versions.get(name) ?? 0) + 1;
    const textDocument = { uri: this.uri(name), version };
    if (this.versions.has(name)) this.notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    else this.notify("textDocument/didOpen", { textDocument: { ...textDocument, languageId: "specrun", text } });
    this.versions.set(name, version);
  }

  close(name: string) {
    this.versions.delete(name);
    this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  changedOnDisk(...names: string[]) {
    this.notify("workspace/didChangeWatchedFiles", {
      changes: names.map((name) => ({ uri: this.uri(name), type: 2 })),
    });
  }

  /** As in `ask("hover", "specs/a.spec", { position })`. */
  ask(method: string, name: string, params: object = {}) {
    return this.request(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  /** Gives the file this text, and asks about the place that `‸` marks in it. */
  askAt(method: string, name: string, marked: string) {
    const lines = marked.slice(0, marked.indexOf("‸")).split(/\r\n?|\n/);
    this.open(name, marked.replace("‸", ""));
    return this.ask(method, name, { position: { line: lines.length - 1, character: lines.at(-1).length } });
  }

  /** Waits for diagnostics of the file's latest text that `fit`. The bound only keeps a broken test from hanging. */
  async diagnostics(name: string, fit = (_diagnostics) => true) {
    for (const deadline = Date.now() + 60_000; ; await new Promise((resume) => setTimeout(resume, 10))) {
      const latest = this.published.get(this.uri(name));
      const current = latest && latest.version === this.versions.get(name);
      if (current && fit(latest.diagnostics)) return latest.diagnostics;
      if (Date.now() > deadline) throw new Error(`No such diagnostics came for ${name}: ${JSON.stringify(latest)}`);
    }
  }

  /** Resolves to the server's exit code. */
  async stop() {
    await this.request("shutdown");
    this.notify("exit");
    return this.exited;
  }

  private send(message: object) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  private read(bytes: Buffer) {
    this.buffer = Buffer.concat([this.buffer, bytes]);
    for (let end = this.buffer.indexOf("\r\n\r\n"); end >= 0; end = this.buffer.indexOf("\r\n\r\n")) {
      const header = this.buffer.toString("latin1", 0, end);
      if (!/^Content-Length: \d+$/.test(header)) throw new Error(`The language server wrote: ${header}`);
      const next = end + 4 + Number(header.split(" ")[1]);
      if (this.buffer.length < next) return;
      const message = JSON.parse(this.buffer.toString("utf8", end + 4, next));
      this.buffer = this.buffer.subarray(next);
      this.handle(message);
    }
  }

  private handle(message) {
    const { id, method, params, result, error } = message;
    this.received.push(message);
    if (method === "textDocument/publishDiagnostics") this.published.set(params.uri, params);
    if (id === undefined) return;
    if (method) this.send({ id, result: null });
    else {
      const { resolve, reject } = this.waiting.get(id);
      this.waiting.delete(id);
      if (error) reject(new Error(error.message));
      else resolve(result);
    }
  }
}
