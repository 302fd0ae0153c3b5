import { STRING } from "./quoted.js";

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_-]*`;
const TOKEN = new RegExp(
  String.raw`(?<dots>\.\.?)(?<quoted>${STRING})|${STRING}|(?<!\.)(?<dot>\.)(?=\[)|(?<sign>[=<>]\s*)(?<word>${NAME})(?=\s*[)\]&|])|(?<start>[?&|][\s(!]*)(?<member>${NAME})(?=\s*(?:[.[)\]&|]|[=!<>][=~]?\s*[^\s@$=~]))`,
  "gu",
);
export const AS_NUMBER = "as_number";
const LITERAL = /^(?:true|false|null|undefined)$/;

/**
 * A path of Python's jsonpath-ng in the standard's spelling: `$.a.[0]`, `$.'a b'` and `[?(tint == red)]`.
 * In a filter, a bare word names a member before a comparison, and is text after one.
 */
export function fromPythonPath(path: string): string {
  return path.replace(TOKEN, (token: string, ...rest) => {
    const { dots, quoted, dot, sign, word, start, member }: Record<string, string | undefined> = rest.at(-1);
    if (quoted) return `${dots === ".." ? dots : ""}[${quoted}]`;
    if (dot) return "";
    if (word && /^(?:true|false)$/i.test(word)) return sign + word.toLowerCase();
    if (word && !LITERAL.test(word)) return `${sign}'${word}'`;
    if (!member || LITERAL.test(member)) return token;
    // There, a missing member passes no comparison, and text that is compared with a number is read as one.
    const end = rest.at(-3) + token.length;
    const after = path.slice(end, end + 40);
    const present = /^\s*!=/.test(after) ? `@.${member} && ` : "";
    return `${start}${present}${/^\s*[=!<>]=?\s*-?\d/.test(after) ? `${AS_NUMBER}(@.${member})` : `@.${member}`}`;
  });
}
