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

/** A Go or Python pattern, with the spellings that JavaScript lacks put into its own. */
export function fromForeignPattern(source: string): string {
  return source.replace(/\\[pP][A-Z]|\\.|\[:([a-z]+):\]/gs, (found, name?: string) => {
    if (name) return Object.hasOwn(CLASSES, name) ? String(CLASSES[name]) : found;
    return found.length === 3 ? `${found.slice(0, 2)}{${found[2]}}` : (ESCAPES[found] ?? found);
  });
}
