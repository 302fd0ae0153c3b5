import type { TextEdit } from "vscode-languageserver";
import { isError } from "../../base/problems/problem.js";
import { formatText } from "../../language/format.js";
import { withPlainLineEnds } from "../../project/decode.js";
import { isFeaturePath } from "../workspace/spec-files.js";
import type { OpenFile } from "./documents.js";

/** As `specrun format`: a feature, a file with errors, or a mere document, is left alone, and line ends are kept. */
export async function format({ path, document, source, view }: OpenFile): Promise<TextEdit[]> {
  if (isFeaturePath(path)) return [];
  const text = document.getText();
  const range = { start: { line: 0, character: 0 }, end: document.positionAt(text.length) };
  if ((await source()).problems.some(isError)) return [];
  const plain = withPlainLineEnds(text);
  const tidy = await formatText(plain, view.workspace.parseOptions.multilineSteps);
  return tidy === plain ? [] : [{ range, newText: tidy.replaceAll("\n", /\r\n?|\n/.exec(text)?.[0] ?? "\n") }];
}
