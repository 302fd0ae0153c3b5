const TOKEN = /"(?:[^"\\]|\\.)*"?|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;
const DEEPEST = 40;

/**
 * Lays out JSON with a value on each line. Only white space changes, so a long number keeps its digits.
 * With `cut`, the text is only the start of a body. Anything that is not JSON is given back as it is.
 */
export function indentJson(text: string, cut = false): string {
  if (!(cut ? /^\s*(\{\s*"|\[\s*["{[\d])/.test(text) : isJson(text))) return text;
  let depth = 0;
  const newLine = (): string => `\n${"  ".repeat(Math.min(Math.max(depth, 0), DEEPEST))}`;
  const pieces = (text.match(TOKEN) ?? []).map((token) => {
    if (token === "{" || token === "[") {
      depth++;
      return token + newLine();
    }
    if (token === "}" || token === "]") {
      depth--;
      return newLine() + token;
    }
    return token === "," ? `,${newLine()}` : token === ":" ? ": " : token;
  });
  return pieces.join("");
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}
