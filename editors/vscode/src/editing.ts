import * as vscode from "vscode";
import type { FileEdit } from "../../../src/app/editor/protocol.js";
import type { Server } from "./server.js";
import type { TestTree } from "./test-tree.js";

/** One step of Undo takes it all back. */
export async function applyEdits(edits: readonly FileEdit[]): Promise<void> {
  const all = new vscode.WorkspaceEdit();
  for (const { uri: address, line, removedLines, text } of edits) {
    const uri = vscode.Uri.parse(address);
    const exists = await vscode.workspace.fs.stat(uri).then(Boolean, () => false);
    if (!exists) all.createFile(uri, { ignoreIfExists: true });
    all.replace(uri, new vscode.Range(line, 0, line + removedLines, 0), text);
  }
  if (!(await vscode.workspace.applyEdit(all, { isRefactoring: edits.length > 1 })))
    throw new Error("The file could not be changed.");
}

export async function extractConcept(server: Server): Promise<void> {
  await server.require("extract a concept");
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error("Select the steps that the concept is to hold, and try again.");
  const { document, selection } = editor;
  const { start, end } = selection;
  const last = end.line > start.line && end.character === 0 ? end.line - 1 : end.line;
  const name = await vscode.window.showInputBox({
    title: "Extract a concept",
    prompt: "Its name. A value of the steps that you put in quotes becomes a parameter.",
    placeHolder: 'Sign in as "ann"',
  });
  if (!name) return;
  const params = { uri: document.uri.toString(), first: start.line, last, name };
  await applyEdits(await server.request("specrun/extractConcept", params));
}

/** What follows the cursor, the open files and their problems. */
export function watchEditors(tree: TestTree): vscode.Disposable[] {
  const contexts = new Map<string, boolean>();
  const setContext = (name: string, value: boolean): void => {
    if (contexts.get(name) !== value) void vscode.commands.executeCommand("setContext", name, value);
    contexts.set(name, value);
  };
  const followCursor = (): void => {
    const { document, selection } = vscode.window.activeTextEditor ?? {};
    const inSpec = Boolean(document && (document.languageId.startsWith("specrun") || tree.specOf(document.uri)));
    const line = (selection && document?.lineAt(selection.end.line).text) ?? "";
    const isStep = /^\s*(\*|Given|When|Then|And|But)\s/.test(line);
    setContext("specrun.inSpec", inSpec);
    // Enter there would carry the closing quote off to the next line.
    setContext("specrun.beforeLastQuote", inSpec && isStep && line.slice(selection?.end.character) === '"');
  };
  const colourFeatures = (): void => {
    // A feature that another extension has given a language keeps it.
    for (const document of vscode.workspace.textDocuments)
      if (document.languageId === "plaintext" && /\.feature$/i.test(document.fileName) && tree.specOf(document.uri))
        void vscode.languages.setTextDocumentLanguage(document, "specrun-feature");
  };
  const underline = vscode.window.createTextEditorDecorationType({
    textDecoration: "underline wavy var(--vscode-editorError-foreground)",
  });
  const widenMarks = (): void => {
    // A task knows only the column where a failure starts, which is the step's star.
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const steps = vscode.languages
        .getDiagnostics(document.uri)
        .filter(({ source, range, severity }) => source === "specrun" && range.isEmpty && !severity)
        .filter(({ range }) => range.start.line < document.lineCount)
        .map(({ range }) => range.with(undefined, document.lineAt(range.start.line).range.end));
      editor.setDecorations(underline, steps);
    }
  };
  return [
    underline,
    tree.onDidChange(followCursor),
    tree.onDidChange(colourFeatures),
    vscode.window.onDidChangeTextEditorSelection(followCursor),
    vscode.window.onDidChangeActiveTextEditor(followCursor),
    vscode.window.onDidChangeVisibleTextEditors(widenMarks),
    vscode.languages.onDidChangeDiagnostics(widenMarks),
  ];
}
