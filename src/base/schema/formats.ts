import { fullFormats } from "ajv-formats/dist/formats.js";
import { compareNumbers, isNumeric, isWhole } from "../data/numbers.js";

type Test = (text: string) => boolean;

/** In a schema these judge numbers. All other formats judge strings. */
export const NUMBER_FORMATS: ReadonlySet<string> = new Set(["int32", "int64", "float", "double"]);

function fromLibrary(name: string): Test {
  const format = fullFormats[name as keyof typeof fullFormats];
  const test = typeof format === "object" && "validate" in format ? format.validate : format;
  return (text) => test === true || (test instanceof RegExp ? test.test(text) : (test as Test)(text));
}

/** The library's format, which must also have this shape. */
function narrowed(name: string, shape: RegExp): Test {
  return (text) => shape.test(text) && fromLibrary(name)(text);
}

/** The library's format, in any alphabet. */
function widened(name: string): Test {
  return (text) => fromLibrary(name)(text.replace(/[^\0-\x9f]/gu, "a"));
}

function signedInteger(bits: bigint): Test {
  const end = 2n ** (bits - 1n);
  return (text) =>
    isNumeric(text) && isWhole(text) && compareNumbers(text, `-${end}`) >= 0 && compareNumbers(text, `${end}`) < 0;
}

/** Every format that is known, with its test. A number is given as its digits. */
export const FORMATS: ReadonlyMap<string, Test> = new Map([
  ...Object.keys(fullFormats).map((name): [string, Test] => [name, fromLibrary(name)]),
  // RFC 3339 asks for the T, and for the colon and minutes of an offset.
  ["date-time", narrowed("date-time", /^.{10}T([01]\d|2[0-3]):[0-5]\d:[\d.]+(Z|[+-]\d\d:\d\d)$/i)],
  ["time", narrowed("time", /^([01]\d|2[0-3]):[0-5]\d:[\d.]+(Z|[+-]\d\d:\d\d)$/i)],
  ["idn-email", widened("email")],
  ["idn-hostname", widened("hostname")],
  ["iri", widened("uri")],
  ["iri-reference", widened("uri-reference")],
  // The library's pattern for this one can backtrack for minutes.
  ["url", (text) => /^(https?|ftp):\/\/\S+$/i.test(text) && URL.canParse(text)],
  // The library passes any text of which one line is Base64.
  ["byte", (text) => /^[A-Za-z\d+/\r\n]*(==?[\r\n]*)?$/.test(text) && text.replace(/[\r\n]/g, "").length % 4 === 0],
  ["int32", signedInteger(32n)],
  ["int64", signedInteger(64n)],
  ["float", isNumeric],
  ["double", isNumeric],
]);
