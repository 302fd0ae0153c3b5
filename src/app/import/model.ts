import type { Problem, Span } from "../../base/problems/problem.js";
import type { ProjectFiles } from "../../project/files.js";
import type { Text } from "./text.js";

/** A file that is being imported. */
export interface InputFile {
  /** As messages show it. */
  name: string;
  /** Absolute. Standard input and a fetched file have none. */
  path?: string;
  /** With its own line ends. */
  text: string;
  /** If it was fetched: from where, with no query, and the way to fetch the files that it refers to. */
  web?: { url: string; read(url: string): Promise<string> };
}

export interface ImportOptions {
  /** For further files, such as those that a `$ref` names. */
  files: ProjectFiles;
  /** A project will be written. If not, one spec is printed, and it can rely on no other file. */
  asProject: boolean;
  environments: readonly InputFile[];
  globals?: InputFile;
  data?: InputFile;
}

/** It throws a `Failure` if nothing at all can be imported. */
export type Importer = (source: InputFile, options: ImportOptions) => Imported | Promise<Imported>;

/** What an importer found. Nothing in it is escaped, and names need not be unique: the writer sees to both. */
export interface Imported {
  /** It names the properties file, and heads a printed spec that joins several. */
  name: string;
  specs: ImportedSpec[];
  /** What `valueNamed` refers to. Properties in a project; steps in a printed spec. */
  values: ImportedValue[];
  /** Properties for a project only, such as `openapi`. One that the project sets already is left as it is. */
  settings?: [name: string, value: string][];
  /** Further environments, each with the values that differ from `values`. */
  environments?: { name: string; values: ImportedValue[] }[];
  /** Further files for a project, by their path in it. */
  files?: [path: string, content: string | Uint8Array][];
  /** What the user should know, and no step stands for. */
  warnings?: Problem[];
}

export interface ImportedValue {
  /** It is changed if the project gives it another meaning. A URL that starts with `base_url` is written as a relative one. */
  name: string;
  value: Text;
  comment?: string;
  /** A printed spec keeps a value that the name has already: from `-D`, or stored by an earlier scenario. */
  yields?: boolean;
}

export interface ImportedSpec {
  name: string;
  description?: string;
  /** A header and rows, for each of which the scenarios run. */
  table?: string[][];
  /** Steps that run before each scenario. */
  contexts?: Entry[];
  scenarios: ImportedScenario[];
}

export interface ImportedScenario {
  name: string;
  description?: string;
  tags?: string[];
  steps: Entry[];
}

export type Entry = Step | Todo | Note;

/** A line of prose about the steps under it. */
export interface Note {
  kind: "note";
  text: string;
}

export interface Step {
  kind: "step";
  /** The words around the arguments, so there is one more of them. */
  words: readonly string[];
  args: readonly Text[];
  /** A last argument that goes under the step, if a block can hold it exactly. */
  block?: Text;
  /** Rows of a `|name|value|` table. */
  table?: readonly (readonly [Text, Text])[];
}

/** Something that could not be converted. It is listed, and is written as a step that fails. */
export interface Todo {
  kind: "todo";
  /** A sentence without its full stop. It must hold no secret. */
  what: string;
  /** Its place in the source, with no source line if that may hold a secret. */
  span?: Span;
  /** The source's own text, to be shown in the spec. */
  original?: string;
}

/** As in: step`Request ${method} ${url}`. */
export function step(words: readonly string[], ...args: Text[]): Step {
  return { kind: "step", words, args };
}

export function blockStep(words: string, block: Text): Step {
  return { kind: "step", words: [words], args: [], block };
}

export function tableStep(words: string, table: Step["table"]): Step {
  return { kind: "step", words: [words], args: [], table };
}

export function note(text: string): Note {
  return { kind: "note", text };
}

export function todo(what: string, span?: Span, original?: string): Todo {
  return { kind: "todo", what, span, original };
}

export function entriesOf(spec: ImportedSpec): Entry[] {
  return [...(spec.contexts ?? []), ...spec.scenarios.flatMap((scenario) => scenario.steps)];
}
