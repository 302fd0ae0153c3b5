import { Failure } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";

export type TagTest = (tags: readonly string[]) => boolean;
type Test = (tags: ReadonlySet<string>) => boolean;

/** Spaces and a leading @ never count in a tag, and letter case only if asked. */
export function tagKey(tag: string, caseSensitive = false): string {
  const key = tag.replace(/^\s*@|\s/g, "").normalize();
  return caseSensitive ? key : key.toLowerCase();
}

/** Cucumber's `@a and not @b`, in signs that keep each column. A tag without @ may hold such words. */
function withSigns(source: string): string {
  if (!source.includes("@") || !source.split(/[\s()]+/).every((word) => /^(@.+|and|or|not|)$/.test(word)))
    return source;
  const signs: Record<string, string> = { and: "&  ", or: "| ", not: "!  " };
  return source.replace(/(?<![^\s()])(?:and|or|not)(?![^\s()])/g, (word) => signs[word] ?? word);
}

/** Reads an expression such as `smoke & !(slow | flaky)`. Tightest first: `!`, then `&` or `,`, then `|`. */
export function parseTagExpression(source: string, caseSensitive = false): TagTest {
  const tokens = [...withSigns(source).matchAll(/&&?|\|\|?|[,!()]|[^\s&|,!()][^&|,!()]*/g)];
  let at = 0;
  const take = (...texts: string[]): boolean => texts.includes(tokens[at]?.[0] ?? "") && ++at > 0;
  const malformed = (why: string): Failure =>
    new Failure(`The tag expression is malformed at column ${(tokens[at]?.index ?? source.length) + 1}: ${why}`, {
      details: [source, `${" ".repeat(tokens[at]?.index ?? source.length)}^`],
      hint: 'Write it like "smoke & !(slow | flaky)": & is and, | is or, ! is not.',
    });

  const anyOf = (depth: number): Test => {
    if (depth > limits.expressionNesting) throw malformed(`it passes the limit of ${limits.expressionNesting} levels`);
    const choices = [allOf(depth)];
    while (take("|", "||")) choices.push(allOf(depth));
    return (tags) => choices.some((test) => test(tags));
  };
  const allOf = (depth: number): Test => {
    const parts = [single(depth)];
    while (take("&", "&&", ",")) parts.push(single(depth));
    return (tags) => parts.every((test) => test(tags));
  };
  const single = (depth: number): Test => {
    let negated = false;
    while (take("!")) negated = !negated;
    if (take("(")) {
      const inner = anyOf(depth + 1);
      if (!take(")")) throw malformed("a ) is missing");
      return (tags) => inner(tags) !== negated;
    }
    const word = tokens[at]?.[0];
    if (!word || /^[&|,)]/.test(word)) throw malformed("a tag is missing");
    at++;
    const tag = tagKey(word, caseSensitive);
    return (tags) => tags.has(tag) !== negated;
  };

  const test = anyOf(0);
  if (at < tokens.length) throw malformed(tokens[at]?.[0] === ")" ? "this ) closes nothing" : "an & or | is missing");
  return (tags) => test(new Set(tags.map((tag) => tagKey(tag, caseSensitive))));
}
