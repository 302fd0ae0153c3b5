/** Imported text as Markdown that a spec's reader takes for nothing but prose. */

const CONTROLS = /[^\P{Cc}\n\t]|\p{Bidi_Control}|\ufeff/gu;

/** An item of a list that might be a step would get a warning that it does not run. */
const STEP_LIKE_ITEM =
  /^(\s*\d*)([-+.)])(?=\s+(?:assert|request|response|with|without|use|save|store|print|pretty|clear|wait|skip|call|load|append|record|simulate|base64|to do)\b(?:.*["“„<]|(?:\s+\S+){0,2}$))/i;

function linesOf(text: string): string[] {
  return text
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replace(CONTROLS, "")
    .split("\n")
    .map((line) => line.trimEnd());
}

function withoutComments(text: string): string {
  return text.replaceAll("<!--", "&lt;!--").replaceAll("-->", "--&gt;");
}

/** One line that is not empty. */
export function headingText(name: string): string {
  return withoutComments(linesOf(name).join(" ").replace(/\s+/g, " ").trim()) || "Unnamed";
}

export function proseLines(text: string): string[] {
  return linesOf(text.trim()).map((line) =>
    withoutComments(line)
      .replace(/^([\s\u200b]*)#{1,2}(?=\s)/, "$1###")
      .replace(/^(\s*)\*(?=\s+\S)/, "$1-")
      .replace(/^([\s\u200b]*)(\*(?!\*)|#(?!##)|[|`]|"""|[-=_]+$)/, (all, space: string, start: string) =>
        start === "`" && !line.includes("```") ? all : `${space}\\${start}`,
      )
      .replace(STEP_LIKE_ITEM, "$1\\$2")
      .replace(/^([\s\u200b]*(?:tags|table)\s*):/i, "$1\\:"),
  );
}

/** The fence is longer than any in the text. */
export function codeLines(text: string): string[] {
  const longest = (text.replace(CONTROLS, "").match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return [fence, ...linesOf(text).map((line) => (line.trim() === '"""' ? `\\${line.trim()}` : line)), fence];
}
