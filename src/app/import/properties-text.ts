import type { ImportedValue } from "./model.js";
import { headingText } from "./prose.js";
import { typed } from "./text.js";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\t": "\\t", "\\": "\\\\", " ": "\\ " };

function escaped(char: string): string {
  return ESCAPES[char] ?? (/[\s“]/.test(char) ? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}` : `\\${char}`);
}

/** A properties file, in Java's syntax. */
export function propertiesText(values: readonly ImportedValue[]): string {
  const lines = values.flatMap(({ name, value, comment }) => [
    ...(comment ? [`# ${headingText(comment)}`] : []),
    `${name.replace(/[\s=:#!\\]/g, escaped)} = ${typed(value).replace(/[\\\n\t]|^[\s"'“]|\s$|(?<=\s)#(?![#{])/g, escaped)}`.replace(
      / = $/,
      " =",
    ),
  ]);
  return `${lines.join("\n")}\n`;
}
