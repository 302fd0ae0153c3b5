/** An escape, a class, the start of a group, a count, or one character. */
const TOKEN =
  /\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w\w|.)|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<\w+>|:))?|\{\d+,?\d*\}\??|[*+?]\??|./gsu;
const COUNT = /^(?:[*+?]|\{(\d+)(,?)(\d*)\})/;
/** Tried in this order against each class. */
const CHARACTERS = [..."aA1_- ", ...Array.from({ length: 94 }, (_, at) => String.fromCharCode(33 + at)), ..."é\t\n"];
const MAX_LENGTH = 10_000;

/**
 * A short text that a regular expression probably matches, of at least `least` characters if it can be stretched.
 * Lookarounds and back references are passed over, so the caller must check the result.
 */
export function textMatching(pattern: string, least = 0): string {
  const tokens = pattern.match(TOKEN) ?? [];
  let at = 0;
  let wanting = 0;
  const firstChoice = (): string => {
    let text = "";
    let chosen: string | undefined;
    for (let token = tokens[at++]; token !== undefined && token !== ")"; token = tokens[at++]) {
      if (token === "|") chosen ??= text;
      const inner = token.startsWith("(") ? firstChoice() : characterFor(token);
      const piece = /^\(\?<?[=!]/.test(token) ? "" : inner;
      const [fewest, most] = boundsOf(tokens[at] ?? "") ?? [1, 1];
      if (COUNT.test(tokens[at] ?? "")) at++;
      const more = piece && chosen === undefined ? Math.min(most - fewest, Math.ceil(wanting / piece.length)) : 0;
      wanting -= Math.max(more, 0) * piece.length;
      const times = Math.min(fewest + Math.max(more, 0), MAX_LENGTH / (piece.length || 1));
      text = (text + piece.repeat(times)).slice(0, MAX_LENGTH);
    }
    return chosen ?? text;
  };
  const shortest = firstChoice();
  [at, wanting] = [0, Math.max(least, 1) - shortest.length];
  return wanting > 0 ? firstChoice() : shortest;
}

function boundsOf(token: string): [fewest: number, most: number] | undefined {
  const [count, fewest, comma, most] = COUNT.exec(token) ?? [];
  if (!count) return undefined;
  if (fewest) return [Number(fewest), Number(comma ? most || MAX_LENGTH : fewest)];
  return [count === "+" ? 1 : 0, count === "?" ? 1 : MAX_LENGTH];
}

function characterFor(token: string): string {
  if (/^([|^$]|\\[bB1-9])$/.test(token)) return "";
  if (token !== "." && !/^[\\[]./s.test(token)) return token;
  for (const flags of ["u", ""]) {
    try {
      const one = new RegExp(token, flags);
      return [...CHARACTERS, ...token].find((character) => one.test(character)) ?? "";
    } catch {
      // Unicode mode refuses needless escapes.
    }
  }
  return "";
}
