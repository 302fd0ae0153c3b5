import type { Piece } from "./pieces.js";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"']/g, (char) => ENTITIES[char] ?? char);
}

/** XML text in which a placed value stays text. Only the author's own elements, and a whole document, go in as they are. */
export function composeXml(pieces: readonly Piece[]): string {
  const [only, ...others] = pieces.filter((piece) => piece.text.trim());
  const alone = others.length ? undefined : only;
  let text = "";
  let inCdata = false;
  const add = (piece: Piece, isMarkup: boolean): void => {
    if (piece.kind === "placed") {
      for (const inner of piece.pieces) add(inner, /^\s*</.test(piece.text) && piece.text.trimEnd().endsWith(">"));
    } else if (piece.kind === "typed" && isMarkup) {
      const [opened, closed] = [piece.text.lastIndexOf("<![CDATA["), piece.text.lastIndexOf("]]>")];
      if (opened !== closed) inCdata = opened > closed;
      text += piece.text;
    } else if (inCdata) text += piece.text.replace(/(?<=^\]?|\]\])>|(?<=\])$/g, "]]><![CDATA[$&");
    // An entity that the author typed is one already.
    else text += piece.kind === "data" ? escapeXml(piece.text) : escapeXml(piece.text).replace(/&amp;(?=#?\w+;)/g, "&");
  };
  for (const piece of pieces) {
    if (piece !== alone) add(piece, true);
    else text += piece.kind === "placed" ? composeXml(piece.pieces) : piece.text;
  }
  return text;
}
