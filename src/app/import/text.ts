import { percentEncode } from "../../base/encodings.js";
import { escapeExpressions } from "../../language/expression/parse.js";

/** A plain string always stays text, whatever it looks like. Only the other parts are evaluated. */
export type Part =
  | string
  | { kind: "value"; name: string }
  | { kind: "name"; name: string }
  | { kind: "expression"; opener: "${" | "!{" | "#{"; inner: Text }
  | { kind: "unevaluated"; text: string };

export type Text = Part | readonly Text[];

/** `${name}` */
export function valueNamed(name: string): Part {
  return { kind: "value", name };
}

/** A value's name, as a step that stores it needs it. It follows the value if that is renamed. */
export function nameOf(name: string): Part {
  return { kind: "name", name };
}

/** `call("base64:", text)` is `!{base64:…}`. */
export function call(...inner: Text[]): Part {
  return { kind: "expression", opener: "!{", inner };
}

/** `arithmetic(a, " + ", b)` is `#{a + b}`. */
export function arithmetic(...inner: Text[]): Part {
  return { kind: "expression", opener: "#{", inner };
}

/** `placeholder("header[ETag]")` is `${header[ETag]}`. */
export function placeholder(...inner: Text[]): Part {
  return { kind: "expression", opener: "${", inner };
}

/** For an argument that its step takes as typed. It must hold nothing that `isTypable` refuses. */
export function unevaluated(text: string): Part {
  return { kind: "unevaluated", text };
}

/** In order, with neighbouring strings joined and empty ones left out. */
export function partsOf(text: Text): Part[] {
  const parts: Part[] = [];
  const add = (item: Text): void => {
    const last = parts.at(-1);
    if (typeof item === "string" && typeof last === "string") parts[parts.length - 1] = last + item;
    else if (typeof item === "string" || "kind" in item) parts.push(...(item ? [item] : []));
    else item.forEach(add);
  };
  add(text);
  return parts;
}

/** The text, if nothing in it is evaluated. */
export function plainText(text: Text): string | undefined {
  const [only = "", ...others] = partsOf(text);
  return typeof only === "string" && !others.length ? only : undefined;
}

/** The names of the values that it uses. */
export function namesIn(text: Text): string[] {
  return partsOf(text).flatMap((part) => {
    if (typeof part === "string") return [];
    return part.kind === "expression" ? namesIn(part.inner) : part.kind === "value" ? [part.name] : [];
  });
}

/** The text with each value, and each value's name, replaced. */
export function withValues(text: Text, replace: (part: Extract<Part, { name: string }>) => Text): Text {
  return partsOf(text).map((part) => {
    if (typeof part === "string" || part.kind === "unevaluated") return part;
    return part.kind === "expression" ? { ...part, inner: withValues(part.inner, replace) } : replace(part);
  });
}

/** Characters that a file cannot hold, that editors change, or that a terminal obeys. */
const UNTYPABLE = /((?:[^\P{Cc}\n\t]|[\u2028\u2029\ufeff\p{Bidi_Control}])+)/u;
const UNTYPABLE_OR_BRACE = new RegExp(`([{}]+|${UNTYPABLE.source.slice(1)}`, "u");

export function isTypable(text: string): boolean {
  return !UNTYPABLE.test(text);
}

/** The text as an author would type it, before the escapes of a quoted argument, a cell or a property. */
export function typed(text: Text, inExpression = false): string {
  const pieces = partsOf(text).flatMap((part): { text: string; live: boolean }[] => {
    if (typeof part !== "string") return [{ text: typedPart(part), live: true }];
    return part
      .split(inExpression ? UNTYPABLE_OR_BRACE : UNTYPABLE)
      .map((run, at) => ({
        text: at % 2 ? `!{urldecode:${percentEncode(run)}}` : escapeExpressions(run),
        live: at % 2 === 1,
      }))
      .filter((piece) => piece.text);
  });
  // A sign before an expression that starts with the same sign would escape it.
  return pieces
    .map(({ text, live }, at) => {
      const next = pieces[at + 1];
      if (live || !next?.live || text.at(-1) !== next.text[0]) return text;
      let end = text.length;
      while (/[$#!]/.test(text.charAt(end - 1))) end--;
      return `${text.slice(0, end)}\${:-${text.slice(end)}}`;
    })
    .join("");
}

function typedPart(part: Exclude<Part, string>): string {
  if (part.kind === "expression") return `${part.opener}${typed(part.inner, true)}}`;
  if (part.kind === "unevaluated") return part.text;
  return part.kind === "value" ? `\${${part.name}}` : part.name;
}
