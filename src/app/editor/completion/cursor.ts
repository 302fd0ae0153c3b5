import type { CompletionItem } from "vscode-languageserver";
import type { OpenFile } from "../documents.js";
import type { Results } from "../testing/results.js";
import type { Template } from "./step-templates.js";

/** The line that is being typed, on either side of the cursor. */
export interface Cursor {
  file: OpenFile;
  results: Results;
  /** Counted from 1. */
  line: number;
  before: string;
  after: string;
  /** In a step: what stands before its words. That is the bullet, or in a feature the keyword. */
  bullet?: string;
}

export interface Choice extends Pick<CompletionItem, "label" | "kind" | "detail" | "documentation" | "filterText"> {
  insert: Template;
  /** It fills a whole argument, so the cursor may go on to the next. */
  fills?: boolean;
}

/** The choices take the place of `typed` before the cursor, and of `rest` after it. */
export interface Choices {
  typed: string;
  rest?: string;
  choices: Choice[];
  /** More letters may bring others. */
  partial?: boolean;
}

export function recent({ project, path, document }: OpenFile): ReturnType<OpenFile["project"]["recent"]> {
  return project.recent(path, document.lineCount);
}
