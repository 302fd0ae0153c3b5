const [QUOTE, BACKSLASH, OPEN_LIST, OPEN_OBJECT, CLOSE_LIST, CLOSE_OBJECT] = Buffer.from('"\\[{]}');
/** Inside the result, its list of specs, and a spec. */
const IN_SPEC = 3;

/**
 * Takes the scenarios out of a result.json, which as a whole may be too large for one string.
 * In the outline each is replaced by `{"at": INDEX}`. Whether the parts are JSON is for their reader to find.
 */
export function splitResult(bytes: Buffer): { outline: string; scenarios: Buffer[] } {
  const scenarios: Buffer[] = [];
  let [outline, copied, depth, start] = ["", 0, 0, 0];
  let [section, field] = ["", ""];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const from = at + 1;
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
      // The last string before a list opens is its key.
      if (depth === 1) section = bytes.toString("utf8", from, at);
      else if (depth === IN_SPEC) field = bytes.toString("utf8", from, at);
    } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      if (++depth === IN_SPEC + 2) start = at;
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
      if (depth-- !== IN_SPEC + 2 || section !== "specs" || field !== "scenarios") continue;
      outline += `${bytes.toString("utf8", copied, start)}{"at":${scenarios.length}}`;
      copied = at + 1;
      scenarios.push(bytes.subarray(start, copied));
    }
  }
  return { outline: outline + bytes.toString("utf8", copied), scenarios };
}
