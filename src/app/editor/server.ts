import { setTimeout as sleep } from "node:timers/promises";
import {
  type ClientCapabilities,
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
  MessageType,
  type ServerCapabilities,
  ShowMessageNotification,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { messageOf } from "../../base/problems/failure.js";
import { version } from "../../base/version.js";
import { commaList } from "../../base/words.js";
import { isInside } from "../../project/files.js";
import { watchFolder } from "../watch/folders.js";
import { complete, TRIGGERS } from "./completion/complete.js";
import { definition } from "./definition.js";
import { quickFixes } from "./diagnostics.js";
import { Documents, type OpenFile } from "./documents.js";
import { answered, ExtensionRequests } from "./extension-requests.js";
import { format } from "./formatting.js";
import { hover } from "./hover.js";
import { lenses, runLens } from "./lens.js";
import { flattened, outline } from "./outline.js";
import { pathOf } from "./places.js";
import type { EditedProject } from "./project.js";
import { COMMANDS, PROTOCOL } from "./protocol.js";
import { DiagnosticsPublisher } from "./publish.js";
import { extractAction } from "./refactor/extract.js";
import { prepareRename, rename } from "./refactor/rename.js";
import { references } from "./refactor/usages.js";
import { responseLenses } from "./responses/lenses.js";
import { markFixes } from "./testing/fixes.js";
import { Results } from "./testing/results.js";

/** How long, in milliseconds, the first answers wait for watching to begin, so that no change after them is missed. */
const WATCH_PATIENCE = 1000;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: TRIGGERS },
  hoverProvider: true,
  definitionProvider: true,
  documentSymbolProvider: true,
  documentFormattingProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorExtract] },
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeLensProvider: {},
  executeCommandProvider: { commands: [COMMANDS.run] },
  experimental: { specrun: PROTOCOL },
};

/** Serves one editor on standard input and output. It never resolves: the library ends the process with the editor. */
export function serve(): Promise<never> {
  new Server(createConnection(process.stdin, process.stdout)).listen();
  // Ending this way also ends the processes that we started.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  return new Promise(() => {});
}

class Server {
  private client: ClientCapabilities = {};
  private readonly documents: Documents;
  private readonly results: Results;
  /** Only if the editor is VS Code with our extension. */
  private extension: ExtensionRequests | undefined;
  /** Answers wait for it, so that none is older than a change that the editor has told of. */
  private changesSeen: Promise<unknown> = Promise.resolve();

  constructor(private readonly connection: Connection) {
    this.documents = new Documents(connection, {
      refresh: () => {
        publisher.soon();
        this.extension?.testsChanged();
      },
      projectOpened: (project) => this.watch(project),
      saved: (path) => this.changed(path),
    });
    this.results = new Results(() => publisher.soon());
    const publisher = new DiagnosticsPublisher(connection, this.documents, this.results);
  }

  listen(): void {
    const { connection, documents, results } = this;
    connection.onInitialize((params) => {
      this.initialize(params);
      return { capabilities: CAPABILITIES, serverInfo: { name: "specrun", version } };
    });
    connection.onInitialized(() => {
      if (!this.editorWatches()) return;
      const watchers = [{ globPattern: "**/*" }];
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers })
        .catch((error) => this.log(error));
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      for (const { uri } of changes) this.changed(pathOf(uri));
    });

    const can = (): NonNullable<ClientCapabilities["textDocument"]> => this.client.textDocument ?? {};
    connection.onCompletion(
      this.about((file, { position }) =>
        complete(file, position, results, {
          snippets: can().completion?.completionItem?.snippetSupport ?? false,
          extension: Boolean(this.extension),
        }),
      ),
    );
    connection.onHover(
      this.about((file, { position }) =>
        hover(file, position, can().hover?.contentFormat?.includes("markdown") ?? false),
      ),
    );
    connection.onDefinition(this.about((file, { position }) => definition(file, position)));
    connection.onReferences(
      this.about((file, { position, context }) => references(file, position, context?.includeDeclaration)),
    );
    connection.onPrepareRename(this.about((file, { position }) => answered(prepareRename(file, position))));
    connection.onRenameRequest(
      this.about((file, { position, newName }) => answered(rename(file, position, newName, documents))),
    );
    connection.onCodeAction(
      this.about(async (file, { range }) => [
        ...(await quickFixes(file, range)),
        ...(await markFixes(file, range, results, documents)),
        ...(this.extension ? await extractAction(file, range) : []),
      ]),
    );
    connection.onDocumentFormatting(this.about(format));
    connection.onCodeLens(
      this.about(async (file) =>
        documents.trusted
          ? [...(await lenses(file)), ...(this.extension ? await responseLenses(file, results) : [])]
          : [],
      ),
    );
    connection.onDocumentSymbol(
      this.about(async (file) => {
        const tree = await outline(file);
        return can().documentSymbol?.hierarchicalDocumentSymbolSupport ? tree : flattened(tree, file.document.uri);
      }),
    );
    connection.onExecuteCommand(({ command, arguments: [uri, line] = [] }) =>
      command === COMMANDS.run ? this.run(String(uri), Number.isInteger(line) ? line : undefined) : null,
    );
    connection.listen();
  }

  private initialize({ capabilities, initializationOptions, workspaceFolders, rootUri }: InitializeParams): void {
    const { documents } = this;
    const { trusted = true, environments = [], protocol } = initializationOptions ?? {};
    this.client = capabilities ?? {};
    // Anything but a plain yes is a no.
    documents.trusted = trusted === true;
    documents.environments = commaList(String(environments));
    documents.folders = (workspaceFolders?.map(({ uri }) => uri) ?? [rootUri ?? ""]).flatMap(
      (uri) => pathOf(uri) ?? [],
    );
    if (protocol)
      this.extension = new ExtensionRequests(this.connection, documents, this.results, () => this.changesSeen);
  }

  /** A handler for requests about one file. */
  private about<Params extends { textDocument: { uri: string } }, Answer>(
    answer: (file: OpenFile, params: Params) => Promise<Answer>,
  ): (params: Params) => Promise<Answer | null> {
    return async (params) => {
      await this.changesSeen;
      const file = await this.documents.file(params.textDocument.uri);
      return file ? answer(file, params) : null;
    };
  }

  private async run(uri: string, line: number | undefined): Promise<{ exitCode: number; output: string } | null> {
    const { connection, documents } = this;
    const file = documents.trusted ? await documents.file(uri) : undefined;
    if (!file) return null;
    const outcome = await runLens(file, line, documents.environments);
    connection.console.log(outcome.output);
    const lines = [/^\S.*: error: .*/m, /^Scenarios: .*/m].flatMap((pattern) => pattern.exec(outcome.output) ?? []);
    await connection.sendNotification(ShowMessageNotification.type, {
      type: outcome.exitCode ? MessageType.Error : MessageType.Info,
      message: lines.join("\n") || `The run ended with exit code ${outcome.exitCode}`,
    });
    return outcome;
  }

  private editorWatches(): boolean {
    return this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
  }

  /** An editor that watches files does so only in its own folders. */
  private async watch({ root, openedAt }: EditedProject): Promise<void> {
    if (this.editorWatches() && this.documents.folders.some((folder) => isInside(folder, root))) return;
    const warn = ({ message }: { message: string }): void => this.connection.console.warn(message);
    await Promise.race([watchFolder(root, (path) => this.changed(path), warn, openedAt), sleep(WATCH_PATIENCE)]);
  }

  private changed(path: string | undefined): void {
    if (path)
      this.changesSeen = this.changesSeen
        .then(() => this.documents.changedOnDisk(path))
        .catch((error) => this.log(error));
  }

  private log(error: unknown): void {
    this.connection.console.error(messageOf(error));
  }
}
