import type { Ajv } from "ajv";
import { fullFormats } from "ajv-formats/dist/formats.js";

/** The standard's formats that allow any alphabet, and the ASCII format that each widens. */
const WIDENED = {
  "idn-email": "email",
  "idn-hostname": "hostname",
  iri: "uri",
  "iri-reference": "uri-reference",
} as const;

/** Adds the formats that Ajv lacks. `unknown` is told of any other, which the standard says to pass over. */
export function completeFormats(ajv: Ajv, unknown: (name: string) => void): void {
  for (const [name, ascii] of Object.entries(WIDENED)) {
    const format = fullFormats[ascii] as RegExp | ((text: string) => boolean);
    const holds = typeof format === "function" ? format : (text: string): boolean => format.test(text);
    ajv.addFormat(name, (text: string) => holds(text.replace(/[^\0-\x9f]/gu, "a")));
  }
  // Ajv's own pattern for this one can backtrack for minutes.
  ajv.addFormat("url", (text: string) => /^(https?|ftp):\/\/\S+$/i.test(text) && URL.canParse(text));
  const anyOther = (_: object, name: string | symbol): boolean => {
    unknown(String(name));
    return true;
  };
  Object.setPrototypeOf(ajv.formats, new Proxy({}, { get: anyOther }));
}
