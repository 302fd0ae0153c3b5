import { isUtf8 } from "node:buffer";
import { Failure } from "./problems/failure.js";
import { quote } from "./words.js";

export function base64(text: string): string {
  return Buffer.from(text).toString("base64");
}

export function fromBase64(text: string): string {
  const letters = text.replace(/\s/g, "");
  const bare = letters.replace(/={1,2}$/, "");
  if (/[^\w+/-]/.test(bare) || bare.length % 4 === 1 || (bare !== letters && letters.length % 4 > 0)) {
    throw new Failure(`${quote(text)} is not Base64`, {
      hint: "Base64 holds only letters, digits, + and / (or - and _).",
    });
  }
  return utf8(Buffer.from(bare, "base64"), text);
}

/** As a form is encoded: a space is `+`, and all but letters, digits and `_.-~` is escaped. */
export function formEncode(text: string): string {
  return percentEncode(text).replaceAll("%20", "+");
}

export function percentEncode(text: string): string {
  return text.replace(/[^\w.~-]+/g, percentEscaped);
}

/** Every byte, escaped. */
export function percentEscaped(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

export function formDecode(text: string): string {
  // A run without bound would overflow the stack. One that is cut keeps its last character whole.
  return text
    .replaceAll("+", " ")
    .replace(/(?:%[\da-f]{2}){1,4096}(?:%[89ab][\da-f]){0,3}/gi, (run) =>
      utf8(Buffer.from(run.replaceAll("%", ""), "hex"), text),
    );
}

function utf8(bytes: Buffer, source: string): string {
  if (isUtf8(bytes)) return bytes.toString();
  throw new Failure(`${quote(source)} does not decode to text`, { hint: "Only UTF-8 text can be a value." });
}

/** Percent signs that escape nothing stand for themselves. */
export function decoded(text: string): string {
  try {
    return text.includes("%") ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}
