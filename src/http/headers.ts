import { isUtf8 } from "node:buffer";
import { Failure } from "../base/problems/failure.js";
import { quote } from "../base/words.js";

/** Headers keep their order, their letter case and their repeats. */
export type Header = readonly [name: string, value: string];

function sameName(a: string, b: string): boolean {
  return a.length === b.length && (a === b || a.toLowerCase() === b.toLowerCase());
}

export function headerValues(headers: readonly Header[], name: string): string[] {
  return headers.filter((header) => sameName(header[0], name)).map((header) => header[1]);
}

export function headerValue(headers: readonly Header[], name: string): string | undefined {
  for (let at = 0; at < headers.length; at++) {
    const header = headers[at] as Header;
    if (sameName(header[0], name)) return header[1];
  }
  return undefined;
}

/** From Node's flat list of names and values. */
export function pairedHeaders(raw: readonly string[]): Header[] {
  return raw.flatMap((name, at): Header[] => (at % 2 ? [] : [[name, raw[at + 1] ?? ""]]));
}

export function withoutHeader(headers: readonly Header[], name: string): Header[] {
  return headers.filter((header) => !sameName(header[0], name));
}

/** `strong` replaces every header of the same name in `weak`. */
export function overlay(weak: readonly Header[], strong: readonly Header[]): readonly Header[] {
  if (!weak.length || !strong.length) return weak.length ? weak : strong;
  return weak.filter((header) => headerValue(strong, header[0]) === undefined).concat(strong);
}

/** A line break in a value would start another header. */
export function checkedHeader(name: string, value: string): Header {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name.trim())) {
    throw new Failure(`${quote(name)} cannot be a header's name`, {
      hint: "Use letters, digits and dashes, with no colon.",
    });
  }
  if (/[^\t -~\u0080-\uffff]/.test(value)) {
    const found = /[\r\n]/.test(value) ? "a line break" : "a control character";
    throw new Failure(`The value of the header ${name} holds ${found}`, {
      hint: "A header is one line of text. If the value comes from a file, remove the line break at its end.",
    });
  }
  return [name.trim(), value];
}

/** Node writes a header's characters as single bytes. Text that does not fit Latin-1 is sent as UTF-8. */
export function encodeHeader(value: string): string {
  return /[\u0100-\uffff]/.test(value) ? Buffer.from(value).toString("latin1") : value;
}

export function decodeHeader(value: string): string {
  if (!/[\u0080-\u00ff]/.test(value)) return value;
  const bytes = Buffer.from(value, "latin1");
  return isUtf8(bytes) ? bytes.toString() : value;
}

export function isChunked(headers: readonly Header[]): boolean {
  return /chunked/i.test(headerValue(headers, "transfer-encoding") ?? "");
}

export function mediaTypeOf(contentType: string | undefined): string {
  return (contentType?.includes(";") ? contentType.slice(0, contentType.indexOf(";")) : (contentType ?? ""))
    .trim()
    .toLowerCase();
}
