import { type Text, valueNamed } from "../text.js";

/** One command of a shell, split into the arguments that its program would get. */
export interface ShellCommand {
  words: string[];
  line: number;
  /** It follows a `|`. */
  piped: boolean;
  /** A here-document. */
  input?: string;
  /** What only a running shell could work out. */
  faults: string[];
  /** Why its end could not be found. */
  broken?: string;
}

/** A variable of the environment, within a word. No argument of a program can hold a zero byte. */
export function variableMark(name: string): string {
  return `\0${name}\0`;
}

export function variablesIn(word: string): string[] {
  return word.split("\0").filter((_, at) => at % 2);
}

/** A word with its variables live. `change` is for the text between them. */
export function wordText(word: string, change: (text: string) => string = String): Text {
  return word.split("\0").map((piece, at) => (at % 2 ? valueNamed(piece) : change(piece)));
}

/** A word for a message or a heading. */
export function shownWord(word: string): string {
  return word.replace(/\0([^\0]*)\0/g, "$$$1");
}

/** Gives the line of each offset, which must not go back. */
export function lineCounter(text: string): (offset: number) => number {
  let [line, counted] = [1, 0];
  return (offset) => {
    for (; counted < offset; counted++) if (text[counted] === "\n") line++;
    return line;
  };
}
