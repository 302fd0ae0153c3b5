import { once } from "../base/once.js";

/** Lines of a closed backtick fence or HTML comment, counted from 0, ends included. */
export interface MarkdownRange {
  kind: "fence" | "comment";
  last: number;
}

interface Marker {
  line: number;
  text: string;
  /** Nothing further down could close it. */
  unclosed?: boolean;
}

const markdownParser = once(async () => {
  const [{ unified }, { default: remarkParse }] = await Promise.all([import("unified"), import("remark-parse")]);
  return unified().use(remarkParse).freeze();
});

/**
 * Finds fences and comments that span lines, by their first line.
 * Remark sees only the lines that could open or close one: its list rules lose steps and take quadratic time.
 */
export async function findMarkdownRanges(lines: readonly string[], from: number): Promise<Map<number, MarkdownRange>> {
  let markers = withoutUnclosed(markersOf(lines, from));
  const ranges = new Map<number, MarkdownRange>();
  while (markers.some((marker) => marker.text !== "-->")) {
    const tree = (await markdownParser()).parse(markers.map((marker) => marker.text).join("\n\n"));
    let rest: Marker[] = [];
    for (const { type, position } of tree.children) {
      if (!position || (type !== "code" && type !== "html")) continue;
      const start = (position.start.line - 1) / 2;
      const [first, last] = [markers[start], markers[(position.end.line - 1) / 2]];
      if (first?.unclosed) rest = markers.slice(start + 1);
      else if (first && last) ranges.set(first.line, { kind: type === "code" ? "fence" : "comment", last: last.line });
    }
    markers = rest;
  }
  return ranges;
}

export function isStepLine(trimmed: string): boolean {
  return trimmed[0] === "*" && trimmed[1] !== "*";
}

/** `"""`, maybe with a type, as in `"""json`. */
export function opensBlock(trimmed: string): boolean {
  return trimmed.startsWith('"""') && /^"""\s*[\w+./-]*$/.test(trimmed);
}

/** The line that closes a `"""` block opened on line `opening`, or -1. */
export function blockEnd(lines: readonly string[], opening: number): number {
  for (let at = opening + 1; at < lines.length; at++) if (lines[at]?.trim() === '"""') return at;
  return -1;
}

function markersOf(lines: readonly string[], from: number): Marker[] {
  const markers: Marker[] = [];
  for (let line = from; line < lines.length; line++) {
    const text = (lines[line] ?? "").trim();
    if (opensBlock(text) && isStepLine((lines[line - 1] ?? "").trim())) {
      line = Math.max(line, blockEnd(lines, line));
    } else if (text.startsWith("```")) {
      const [, ticks, info] = /^(`+)([^`]*)$/.exec(text) ?? [];
      if (ticks) markers.push({ line, text: info ? `${ticks}info` : ticks });
    } else {
      if (text.includes("-->")) markers.push({ line, text: "-->" });
      // As in Markdown, a comment that starts inside a line of prose hides no step or heading.
      else if (text.startsWith("<!--")) markers.push({ line, text: "<!--" });
    }
  }
  return markers;
}

/** Markdown lets an unclosed fence or comment hide the rest of the file. Here it hides nothing. */
function withoutUnclosed(markers: Marker[]): Marker[] {
  let longestCloser = 0;
  let commentCloses = false;
  for (const marker of markers.toReversed()) {
    if (marker.text === "-->") commentCloses = true;
    else if (marker.text === "<!--") marker.unclosed = !commentCloses;
    else {
      const ticks = marker.text.replace("info", "").length;
      marker.unclosed = ticks > longestCloser;
      if (ticks === marker.text.length) longestCloser = Math.max(longestCloser, ticks);
    }
  }
  // A bare fence stays, since it may close an earlier one.
  return markers.filter((marker) => !marker.unclosed || /^`+$/.test(marker.text));
}
