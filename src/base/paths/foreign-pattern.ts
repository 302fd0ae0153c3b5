import { literalSource } from "../words.js";

const CLASSES: Record<string, string> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  ascii: "\\x00-\\x7f",
  blank: "\\t ",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-\\/:-@\\[-`\\{-~",
  space: "\\t-\\r ",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};
const [START, END] = ["(?<![^])", "(?![^])"];
const ESCAPES: Record<string, string> = { "\\A": START, "\\z": END, "\\Z": END };
const FOREIGN =
  /\\Q(?<quoted>.*?)(?:\\E|$)|\\x\{(?<code>10[\da-fA-F]{4}|[\da-fA-F]{1,5})\}|\\(?<sign>[pP])(?:(?<category>[A-Z])|\{(?<script>[A-Z][a-z]{2,})\})|\\.|\[:(?<name>[a-z]+):\]|\(\?P=(?<group>\w+)\)/gs;

function literal(text: string): string {
  return literalSource(text).replaceAll("-", "\\x2d");
}

/** Go names a script alone, where JavaScript wants `Script=` before it. */
function isScript(name: string): boolean {
  try {
    return Boolean(new RegExp(`\\p{Script=${name}}`, "u"));
  } catch {
    return false;
  }
}

/** A Go or Python pattern, with the spellings that JavaScript lacks put into its own. */
export function fromForeignPattern(source: string): string {
  return source.replace(FOREIGN, (found, ...rest) => {
    const { quoted, code, sign, category, script, name, group }: Record<string, string | undefined> = rest.at(-1);
    if (quoted !== undefined) return literal(quoted);
    if (code) return literal(String.fromCodePoint(Number.parseInt(code, 16)));
    if (category) return `\\${sign}{${category}}`;
    if (script && isScript(script)) return `\\${sign}{Script=${script}}`;
    if (name && Object.hasOwn(CLASSES, name)) return String(CLASSES[name]);
    return group ? `\\k<${group}>` : (ESCAPES[found] ?? found);
  });
}

/** In Python, `$` also matches before a line break that ends the text. */
export function fromPythonPattern(source: string): string {
  if (/^\(\?[a-z]*m/.test(source)) return fromForeignPattern(source);
  const parts = /\\.|\[(?:\\.|[^\]\\])*\]|\$/gs;
  return fromForeignPattern(source).replace(parts, (part) => (part === "$" ? "(?=\\n?$)" : part));
}
