import { distance } from "fastest-levenshtein";
import { SLOT } from "../../../language/step-text.js";

// Both functions take a step's key and give other keys. In them, new arguments stand in double quotes.

/** After one of these comes a name, whatever word that is. */
const BEFORE_NAME =
  /^(jsonpath|xpath|header|cookie|as|field|param|client|variable|def|set|store|token|request|contains?)$/i;
const NUMBER_WORDS = "zero one two three four five six seven eight nine ten".split(" ");
const MAX_TYPOS = 2;

function isSwap(a: string, b: string): boolean {
  const at = [...a].findIndex((letter, place) => letter !== b[place]);
  return at >= 0 && a === b.slice(0, at) + b.charAt(at + 1) + b.charAt(at) + b.slice(at + 2);
}

/** A slip keeps a word's first letter, or swaps it. So "unsorted" is never taken for "sorted". */
function corrections(word: string, vocabulary: ReadonlySet<string>): string[] {
  const most = word.length > 5 ? 2 : 1;
  const near = [...vocabulary].flatMap((known) => {
    const edits = isSwap(word, known) ? 1 : known[0] === word[0] ? distance(word, known) : most + 1;
    return edits <= most ? [{ known, edits }] : [];
  });
  return near.filter(({ edits }) => edits === 1 || near.every((other) => other.edits > 1)).map(({ known }) => known);
}

/** The key with its unknown words corrected, in each way that they can be. */
export function respelt(key: string, vocabulary: ReadonlySet<string>): string[] {
  const words = key.split(" ");
  const options = words.map((word) =>
    /^[a-z]{2,}$/i.test(word) && !vocabulary.has(word.toLowerCase()) ? corrections(word.toLowerCase(), vocabulary) : [],
  );
  const typos = options.filter((each) => each.length).length;
  if (!typos || typos > MAX_TYPOS) return [];
  return words
    .reduce<string[][]>(
      (keys, word, at) =>
        keys.flatMap((start) => (options[at]?.length ? options[at] : [word]).map((each) => [...start, each])),
      [[]],
    )
    .map((each) => each.join(" "));
}

/** The key with quotes around what cannot be a word; then around names too; then around all unknown words. */
export function quoted(key: string, vocabulary: ReadonlySet<string>): { key: string; hasPlainWord: boolean }[] {
  const tokens = key
    .replace(/\b[a-z]+(?= (?:second|minute|time|item)s?\b)/g, (word) =>
      NUMBER_WORDS.includes(word) ? `${NUMBER_WORDS.indexOf(word)}` : word,
    )
    .replace(/(?<=\w): /g, " : ")
    .split(" ");
  const isWord = (token: string): boolean => /^[a-z']+$/i.test(token);
  const isKnown = (token: string): boolean => vocabulary.has(token.toLowerCase().replace(/n't$/, ""));
  const isFixed = (token: string): boolean =>
    token.includes(SLOT) || (/^([=!<>:,+/±~-]*|-?\d+(\.\d+)?)$/.test(token) && token !== "/");
  const isValue = (token: string, at: number, level: number): boolean => {
    if (isFixed(token)) return false;
    if (at === 0) return level > 0 && tokens[1] === ":";
    if (level > 0 && BEFORE_NAME.test(tokens[at - 1] ?? "")) return true;
    return !isKnown(token) && (!isWord(token) || level > 1);
  };
  const unnamed = tokens.map((token, at) => at > 0 && !isFixed(token) && !isKnown(token));
  const choices = [...[0, 1, 2].map((level) => tokens.map((token, at) => isValue(token, at, level))), unnamed];
  return choices.flatMap((values) => {
    const text = tokens.map((token, at) => (values[at] ? `"${token}"` : token)).join(" ");
    const hasPlainWord = values.at(-1) === true && /^[a-z]+$/.test(tokens.at(-1) ?? "");
    const apart = text.replaceAll(" : ", ": ");
    // Words in a row may be one value, such as a full name.
    return [apart, apart.replace(/(?<=\w)" "(?=\w)/g, " ")].flatMap((each) =>
      each === key ? [] : [{ key: each, hasPlainWord }],
    );
  });
}
