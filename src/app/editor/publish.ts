import type { Connection, Diagnostic, PublishDiagnosticsParams } from "vscode-languageserver";
import { now } from "../../base/clock.js";
import { messageOf } from "../../base/problems/failure.js";
import { stepCompletions } from "./completion/step-templates.js";
import { diagnose } from "./diagnostics.js";
import type { Documents } from "./documents.js";
import { markDiagnostics } from "./testing/marks.js";
import type { Results } from "./testing/results.js";

/** In milliseconds: a pause in typing. A completion waits for a pass, so a slow pass waits for a longer pause. */
const PAUSE = { least: 120, most: 700, perPassTime: 10 };

/** Keeps the editor's diagnostics up to date. */
export class DiagnosticsPublisher {
  private timer: NodeJS.Timeout | undefined;
  private turn = 0;
  private passTime = 0;
  /** By address: what the editor has been told, and of which version. */
  private told = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
    private readonly results: Results,
  ) {}

  soon(): void {
    const turn = ++this.turn;
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => this.publish(turn).catch((error) => this.connection.console.error(messageOf(error))),
      Math.min(PAUSE.most, Math.max(PAUSE.least, PAUSE.perPassTime * this.passTime)),
    );
  }

  private async publish(turn: number): Promise<void> {
    const files = await this.documents.files();
    // The first list of steps takes a moment to make, which the first key must not wait for.
    for (const { view } of files) await stepCompletions(view.registry);
    const started = now();
    const found = await diagnose(files);
    for (const [path, marks] of await markDiagnostics(this.results.marks(), this.documents)) {
      const live = found.get(path) ?? [];
      const isNew = ({ range, message }: Diagnostic): boolean =>
        !live.some((each) => each.range.start.line === range.start.line && each.message === message);
      found.set(path, [...live, ...marks.filter(isNew)]);
    }
    this.passTime = now() - started;
    // Something changed meanwhile, and a later turn will tell of it.
    if (turn !== this.turn) return;
    const versions = new Map(files.map(({ path, document }) => [path, document.version]));
    const earlier = this.told;
    this.told = new Map();
    const news: PublishDiagnosticsParams[] = [];
    for (const path of new Set([...versions.keys(), ...found.keys()])) {
      const uri = this.documents.uriOf(path);
      const message = { uri, version: versions.get(path), diagnostics: found.get(path) ?? [] };
      this.told.set(uri, JSON.stringify(message));
      if (this.told.get(uri) !== earlier.get(uri)) news.push(message);
    }
    const gone = [...earlier.keys()].filter((uri) => !this.told.has(uri)).map((uri) => ({ uri, diagnostics: [] }));
    // An editor's address for a file may differ from ours, so the old one is cleared before the new one is filled.
    await Promise.all([...gone, ...news].map((message) => this.connection.sendDiagnostics(message)));
    // In this pause, so that completion need not.
    for (const { project, path } of files) await project.learn(path);
  }
}
