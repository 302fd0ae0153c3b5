import * as vscode from "vscode";
import type { Place, RunOutcome, RunParams, TestProblem } from "../../../src/app/editor/protocol.js";
import { count } from "../../../src/base/words.js";
import { attachDebugger } from "./debugger.js";
import { isInside } from "./find.js";
import { type Server, showError } from "./server.js";
import { childrenOf, isGroup, leavesOf, type TestTree } from "./test-tree.js";

/** In milliseconds. Save All saves several files, and they count as one change. */
const SAVE_PAUSE = 300;
// VS Code takes longer to draw a change of state than a quick test takes to run, so it is spared the fleeting ones.
/** In milliseconds, before a test is shown as running. */
const RUNNING_AFTER = 200;
const MAX_SHOWN_AS_QUEUED = 200;

/** Runs tests through the language server, and shows how they fare. */
export class Runner {
  private readonly profile: vscode.TestRunProfile;
  private runs = 0;

  constructor(
    private readonly server: Server,
    private readonly tree: TestTree,
    private readonly ended: (outcome: RunOutcome) => void,
  ) {
    const { Run, Debug } = vscode.TestRunProfileKind;
    const handler = (request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> | void =>
      request.continuous ? this.watch(request, token) : this.run(request, token).catch(showError);
    this.profile = tree.controller.createRunProfile("Run", Run, handler, true, undefined, true);
    tree.controller.createRunProfile("Debug", Debug, handler, true);
  }

  /** A spec, or with a line, counted from 1, one of its scenarios. */
  async runAt(address: string, line?: number): Promise<void> {
    const item = await this.itemAt(vscode.Uri.parse(address), line && line - 1);
    await this.run(new vscode.TestRunRequest([item], undefined, this.profile));
  }

  async runToHere(given: Place | undefined): Promise<void> {
    await this.server.require("run to a line");
    const editor = vscode.window.activeTextEditor;
    const upTo = given ?? (editor && { uri: editor.document.uri.toString(), line: editor.selection.active.line });
    if (!upTo) throw new Error("Put the cursor on a step of a scenario, and try again.");
    const item = await this.itemAt(vscode.Uri.parse(upTo.uri), upTo.line);
    await this.run(new vscode.TestRunRequest([item], undefined, this.profile), undefined, upTo);
  }

  async runByTag(): Promise<void> {
    await this.server.require("run by tag");
    await this.tree.refresh();
    const byTag = new Map<string, { label: string; items: Set<vscode.TestItem> }>();
    for (const item of this.tree.roots().flatMap(leavesOf)) {
      for (const { id } of item.tags) {
        // As in --tags, letter case and spaces do not count.
        const key = id.replace(/\s/g, "").toLowerCase();
        byTag.set(key, { label: byTag.get(key)?.label ?? id, items: (byTag.get(key)?.items ?? new Set()).add(item) });
      }
    }
    if (!byTag.size) throw new Error('No scenario has a tag. Write a line such as "tags: smoke" under a heading.');
    const choices = [...byTag.values()]
      .map((tag) => ({ ...tag, description: count(tag.items.size, "test") }))
      .sort((a, b) => a.label.localeCompare(b.label));
    const chosen = await vscode.window.showQuickPick(choices, { title: "Run the scenarios with this tag" });
    if (chosen) await this.run(new vscode.TestRunRequest([...chosen.items], undefined, this.profile));
  }

  private async itemAt(uri: vscode.Uri, line: number | undefined): Promise<vscode.TestItem> {
    await this.tree.refresh();
    const spec = this.tree.specOf(uri);
    if (!spec) throw new Error("This file has no scenario to run.");
    const holds = ({ range }: vscode.TestItem): boolean =>
      line !== undefined && range !== undefined && range.start.line <= line && line <= range.end.line;
    return childrenOf(spec).find(holds) ?? spec;
  }

  /** A saved spec runs again. Any other file of a project may bear on all of it. */
  private watch({ include, exclude, profile }: vscode.TestRunRequest, token: vscode.CancellationToken): void {
    const saved = new Set<vscode.Uri>();
    let timer: NodeJS.Timeout | undefined;
    const again = async (): Promise<void> => {
      await this.tree.refresh();
      const uris = [...saved];
      saved.clear();
      const isTouched = ({ id }: vscode.TestItem): boolean => {
        const { item, root = "" } = this.tree.specs.get(id.split("#")[0] ?? "") ?? {};
        return uris.some((uri) =>
          this.tree.specOf(uri) ? this.tree.specOf(uri) === item : isInside(root, uri.fsPath),
        );
      };
      const items = (include ?? this.tree.roots()).flatMap((item) => (isGroup(item) ? childrenOf(item) : item));
      const touched = items.filter(isTouched);
      if (touched.length) await this.run(new vscode.TestRunRequest(touched, exclude, profile, true), token);
    };
    const listener = vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      saved.add(uri);
      clearTimeout(timer);
      timer = setTimeout(() => again().catch(showError), SAVE_PAUSE);
    });
    token.onCancellationRequested(() => {
      clearTimeout(timer);
      listener.dispose();
    });
  }

  private async run(request: vscode.TestRunRequest, token?: vscode.CancellationToken, upTo?: Place): Promise<void> {
    if (!vscode.workspace.isTrusted) throw new Error("Nothing runs until you trust this workspace.");
    await this.server.require("run tests here");
    // A run reads the disk, and may use any concept or data file.
    if (!request.continuous) await vscode.workspace.saveAll();
    await this.tree.refresh();
    const items = withoutExcluded(request.include ?? this.tree.roots(), new Set(request.exclude));
    const run = this.tree.controller.createTestRun(request);
    const waiting = new Set(upTo ? [] : items.flatMap(leavesOf));
    if (waiting.size <= MAX_SHOWN_AS_QUEUED) for (const item of waiting) run.enqueued(item);
    let starting: NodeJS.Timeout | undefined;
    const debug = request.profile?.kind === vscode.TestRunProfileKind.Debug;
    const params: RunParams = { run: ++this.runs, debug, ...(upTo ? { upTo } : { ids: items.map(({ id }) => id) }) };
    const stop = new vscode.CancellationTokenSource();
    const subscriptions = [
      ...[run.token, token].flatMap((each) => each?.onCancellationRequested(() => stop.cancel()) ?? []),
      this.server.onRunEvent((event) => {
        if (event.run !== params.run) return;
        if (event.kind === "output") run.appendOutput(event.text.replace(/\r?\n/g, "\r\n"));
        else if (event.kind === "debugger") subscriptions.push(attachDebugger(event.address, run, () => stop.cancel()));
        else {
          const item = this.tree.find(event.id);
          clearTimeout(starting);
          if (!item) return;
          if (event.kind !== "started") waiting.delete(item);
          if (event.kind === "started") starting = setTimeout(() => run.started(item), RUNNING_AFTER);
          else if (event.kind === "skipped") run.skipped(item);
          else if (event.kind === "passed") run.passed(item, event.duration);
          else run[event.kind](item, event.problems.map(messageOf), event.duration);
        }
      }),
    ];
    try {
      const outcome = await this.server.request("specrun/run", params, stop.token);
      const [first, ...more] = outcome.problems;
      if (first) showError(more.length ? `${first.text} (and ${count(more.length, "more error")})` : first.text);
      for (const item of waiting) {
        if (first) run.errored(item, outcome.problems.slice(0, 5).map(messageOf));
        else run.skipped(item);
      }
      this.ended(outcome);
    } finally {
      clearTimeout(starting);
      for (const each of subscriptions) each.dispose();
      run.end();
    }
  }
}

/** The fewest specs, scenarios and rows that cover what is wanted. */
function withoutExcluded(items: readonly vscode.TestItem[], excluded: ReadonlySet<vscode.TestItem>): vscode.TestItem[] {
  const holdsExcluded = (item: vscode.TestItem): boolean => excluded.has(item) || childrenOf(item).some(holdsExcluded);
  return items.flatMap((item) => {
    if (excluded.has(item)) return [];
    return isGroup(item) || (excluded.size && holdsExcluded(item))
      ? withoutExcluded(childrenOf(item), excluded)
      : [item];
  });
}

/** As a string, the text is never read as Markdown. */
function messageOf({ text, place, compared }: TestProblem): vscode.TestMessage {
  const message = compared
    ? vscode.TestMessage.diff(text, compared.expected, compared.actual)
    : new vscode.TestMessage(text);
  if (place) message.location = new vscode.Location(vscode.Uri.parse(place.uri), new vscode.Position(place.line, 0));
  return message;
}
