/** The source of a pattern for a text in either kind of quotes, as JSON paths write one. */
export const STRING = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
