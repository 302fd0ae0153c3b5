import { type DocumentSymbol, type SymbolInformation, SymbolKind } from "vscode-languageserver";
import type { Span } from "../../base/problems/problem.js";
import { lineOf, type OpenFile } from "./documents.js";
import { rangeOn } from "./places.js";
import { isSpec } from "./source.js";

/** A spec with its scenarios, or a file's concepts. */
export async function outline(file: OpenFile): Promise<DocumentSymbol[]> {
  const source = await file.source();
  const { lineCount } = file.document;
  const endOf = (line: number): number => lineOf(file, line - 1).length;
  const symbol = (
    name: string,
    kind: SymbolKind,
    { line }: Span,
    lastLine: number,
    tags: string[] = [],
  ): DocumentSymbol => ({
    // Editors refuse an empty name.
    name: file.view.workspace.redactor.text(name) || "(no name)",
    detail: tags.join(", "),
    kind,
    selectionRange: rangeOn(line - 1, 0, endOf(line)),
    range: { start: { line: line - 1, character: 0 }, end: { line: lastLine - 1, character: endOf(lastLine) } },
  });
  if (!isSpec(source)) {
    return source.concepts.map(({ heading }, at, all) =>
      symbol(heading.text, SymbolKind.Function, heading.span, (all[at + 1]?.heading.span.line ?? lineCount + 1) - 1),
    );
  }
  const children = [...new Set(source.scenarios.map((each) => each.outline ?? each))].map(
    ({ name, span, lastLine, tags }) => symbol(name, SymbolKind.Method, span, lastLine, tags),
  );
  if (!source.name || source.span.line > (source.scenarios[0]?.span.line ?? lineCount)) return children;
  return [{ ...symbol(source.name, SymbolKind.Class, source.span, lineCount, source.tags), children }];
}

/** For editors that cannot show a tree. */
export function flattened(
  symbols: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}
