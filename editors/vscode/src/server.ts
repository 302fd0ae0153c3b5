import * as vscode from "vscode";
import { LanguageClient, State } from "vscode-languageclient/node";
import { COMMANDS, type Notifications, PROTOCOL, type Requests } from "../../../src/app/editor/protocol.js";
import type { Environment } from "./environment.js";
import { findSpecrun, type Launch, type Surroundings } from "./find.js";
import { runAsTask } from "./task.js";

/** A message shows `[text](address)` as a link, and a link can run a command. A server's words must not make one. */
export function plainMessage(text: string): string {
  return text.replaceAll("](", "] (");
}

export function showError(error: unknown): void {
  void vscode.window.showErrorMessage(plainMessage(error instanceof Error ? error.message : String(error)));
}

export function surroundings(context: vscode.ExtensionContext): Surroundings {
  return {
    folders: vscode.workspace.workspaceFolders?.map((folder) => folder.uri.fsPath) ?? [],
    trusted: vscode.workspace.isTrusted,
    setting: vscode.workspace.getConfiguration("specrun").get("path", ""),
    searchPath: process.env.PATH ?? "",
    bundled: context.asAbsolutePath("dist/specrun/cli.cjs"),
  };
}

/** The language server, which does all the work. It is started again when what it was started with changes. */
export class Server implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("specrun", { log: true });
  private readonly started = new vscode.EventEmitter<void>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly runEvent = new vscode.EventEmitter<Notifications["specrun/runEvent"]>();
  readonly onDidStart = this.started.event;
  readonly onDidChangeTests = this.changed.event;
  readonly onRunEvent = this.runEvent.event;
  private readonly subscriptions: vscode.Disposable[];
  private client: LanguageClient | undefined;
  private launch: Launch | undefined;
  /** Starts and stops happen one after another. */
  private latest: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly environment: Environment,
    private readonly runLens: (uri: string, line?: number) => Promise<void>,
  ) {
    const restart = (): Promise<void> => this.restart();
    this.subscriptions = [
      this.output,
      vscode.workspace.onDidGrantWorkspaceTrust(restart),
      vscode.workspace.onDidChangeWorkspaceFolders(restart),
      vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("specrun.path") && restart()),
    ];
  }

  /** Whether it is running, and knows the extension's own requests. */
  get isCurrent(): boolean {
    return (this.client?.initializeResult?.capabilities.experimental?.specrun ?? 0) >= PROTOCOL;
  }

  restart(): Promise<void> {
    this.latest = this.stop()
      .then(() => this.start())
      .catch((error) => this.output.error(String(error)));
    return this.latest;
  }

  async stop(): Promise<void> {
    await this.latest;
    const { client } = this;
    this.client = undefined;
    if (client?.isRunning()) await client.stop().catch((error) => this.output.error(String(error)));
  }

  /** Throws a plain message unless the server can do `what`, such as "show a response". */
  async require(what: string): Promise<void> {
    await this.latest;
    if (!this.client?.isRunning())
      throw new Error('specrun is not running. Run "specrun: Restart the language server". View > Output may say why.');
    if (!this.isCurrent) throw new Error(this.tooOld(what));
  }

  async request<Name extends keyof Requests>(
    name: Name,
    params: Requests[Name][0],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Name][1]> {
    await this.require("do this");
    const client = this.client as LanguageClient;
    return token ? client.sendRequest(name, params, token) : client.sendRequest(name, params);
  }

  dispose(): void {
    for (const each of this.subscriptions) each.dispose();
  }

  private tooOld(what: string): string {
    const path = vscode.workspace.asRelativePath(this.launch?.args[0] ?? this.launch?.command ?? "");
    return `The specrun at ${path} is too old to ${what}. Update it, or remove it to use the one in this extension.`;
  }

  private async start(): Promise<void> {
    const { context } = this;
    const trusted = vscode.workspace.isTrusted;
    const environments = this.environment.chosen;
    const launch = findSpecrun(surroundings(context));
    this.launch = launch;
    if (!launch) {
      void vscode.window.showWarningMessage(
        "The setting specrun.path names no specrun that can be used. Empty it to use the one in this extension.",
      );
      return;
    }
    this.output.info(`Starting ${[launch.command, ...launch.args].join(" ")}`);
    const run = (uri: string, line?: number): Promise<void> =>
      (this.isCurrent ? this.runLens(uri, line) : runAsTask(launch, environments, uri, line)).catch(showError);
    const client = new LanguageClient(
      "specrun",
      {
        command: launch.command,
        args: [...launch.args, "lsp", "--stdio"],
        // Not in the workspace, whose files could tell a version manager which program to start.
        options: { cwd: trusted ? undefined : context.extensionPath, env: { ...process.env, ...launch.env } },
      },
      {
        // The server knows which Markdown files and features are specs, and says nothing about the others.
        documentSelector: [
          ...["specrun", "markdown"].map((language) => ({ scheme: "file", language })),
          { scheme: "file", pattern: "**/*.feature" },
        ],
        initializationOptions: { trusted, environments, protocol: PROTOCOL },
        // Tasks report under the name "specrun". Two reporters of one name erase each other's problems.
        diagnosticCollectionName: "specrun language server",
        outputChannel: this.output,
        middleware: {
          executeCommand: (command, args, next) =>
            command === COMMANDS.run ? run(args[0], args[1]) : next(command, args),
        },
      },
    );
    this.client = client;
    client.onNotification("specrun/changed", () => this.changed.fire());
    client.onNotification("specrun/runEvent", (event) => this.runEvent.fire(event));
    await client.start();
    // The client starts a server again that has crashed.
    client.onDidChangeState(({ newState }) => newState === State.Running && this.started.fire());
    this.started.fire();
    if (!this.isCurrent) void vscode.window.showWarningMessage(this.tooOld("list tests and show responses"));
  }
}
