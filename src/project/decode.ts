import { isUtf8 } from "node:buffer";
import { Failure } from "../base/problems/failure.js";

export interface Decoded {
  text: string;
  /** The bytes were not UTF-8, so they were read as Windows-1252. */
  guessed: boolean;
}

// Bytes 0x80 to 0x9f. Some Node versions decode "windows-1252" as Latin-1, so the table is ours.
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

const OTHER_FORMATS: [signature: string, name: string][] = [
  ["PK\x03\x04", "a Word, Excel or zip file"],
  ["\xd0\xcf\x11\xe0", "a Word or Excel file"],
  ["%PDF-", "a PDF file"],
  ["{\\rtf", "a rich text file"],
  ["\x1f\x8b", "a gzip file"],
  ["\xff\xfe\x00\x00", "UTF-32 text"],
  ["\x00\x00\xfe\xff", "UTF-32 text"],
];

export function fromWindows1252(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** The one decoder for every text file that users save. `name` is for messages. */
export function decodeText(bytes: Buffer, name: string): Decoded {
  const refuse = (cause: string): Failure => new Failure(`${name} ${cause}`, { hint: "Save it as plain UTF-8 text." });
  const start = bytes.toString("latin1", 0, 5);
  const other = OTHER_FORMATS.find(([signature]) => start.startsWith(signature));
  if (other) throw refuse(`is ${other[1]}`);

  const order = utf16Order(bytes);
  if (order && bytes.length % 2) throw refuse("is UTF-16 text that was cut short or mixed with other text");
  const guessed = !order && !isUtf8(bytes);
  if (guessed && (start.startsWith("\xef\xbb\xbf") || holdsUtf8(bytes))) {
    throw refuse(`mixes UTF-8 with another encoding, first on line ${firstBadLine(bytes)}`);
  }
  let text: string;
  if (order) text = (order === "big" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
  else text = guessed ? fromWindows1252(bytes) : bytes.toString();
  if (text.includes("\0")) throw refuse("is not a text file: it holds zero bytes");
  return { text: text.replace(/^\ufeff+/, ""), guessed };
}

/** Undefined for bytes that `decodeText` would refuse. */
export function tryText(bytes: Buffer): string | undefined {
  try {
    return decodeText(bytes, "").text;
  } catch {
    return undefined;
  }
}

export function withPlainLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Without a byte order mark, UTF-16 shows by its zero bytes, which fall on one side of each pair. */
function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  const sample = bytes.subarray(0, 2000);
  if (!sample.includes(0)) return undefined;
  const zeros = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 10) return undefined;
  if (odd > even * 5) return "little";
  return even > odd * 5 ? "big" : undefined;
}

function linesOf(bytes: Buffer): Buffer[] {
  return bytes
    .toString("latin1")
    .split(/\r\n?|\n/)
    .map((line) => Buffer.from(line, "latin1"));
}

/** Windows-1252 text hardly ever holds the bytes of UTF-8's accented letters and quotes, such as "Ã©". */
function holdsUtf8(bytes: Buffer): boolean {
  if (/\xc3[\xa0-\xbf]|\xe2\x80[\x90-\xa6]/.test(bytes.toString("latin1"))) return true;
  return linesOf(bytes).some((line) => isUtf8(line) && line.length - line.toString().length > 1);
}

function firstBadLine(bytes: Buffer): number {
  return linesOf(bytes).findIndex((line) => !isUtf8(line)) + 1;
}

/** Text in the encoding, and with the byte order mark, of the file that it came from. */
export function encodeLike(text: string, original: Buffer): Buffer {
  const order = utf16Order(original);
  const marked = /^(\xff\xfe|\xfe\xff|\xef\xbb\xbf)/.test(original.toString("latin1", 0, 3)) ? `\ufeff${text}` : text;
  if (order) return order === "big" ? Buffer.from(marked, "utf16le").swap16() : Buffer.from(marked, "utf16le");
  if (isUtf8(original)) return Buffer.from(marked);
  return Buffer.from(
    text.replace(/[\u0100-\uffff]/g, (char) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char))),
    "latin1",
  );
}
