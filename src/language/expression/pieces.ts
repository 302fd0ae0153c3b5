import { Failure } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { showSize } from "../../base/words.js";

/** Evaluated text remembers where each piece came from, so that data is never taken for syntax. */
export type Piece =
  /**
   * `typed` is the author's own text. With `isString`, it is known to be text, even where it looks like a number.
   * With `mayBeString`, it may have been saved from a JSON string, and so equals that string.
   */
  | { kind: "typed" | "data"; text: string; isString?: boolean; mayBeString?: boolean }
  /** The author's text from elsewhere, such as a property, put here by an expression. */
  | { kind: "placed"; text: string; pieces: readonly Piece[]; isString?: boolean };

export function dataPiece(text: string, mayBeString?: boolean): Piece {
  return { kind: "data", text, mayBeString };
}

export function placed(pieces: readonly Piece[]): Piece {
  return { kind: "placed", text: joined(pieces), pieces };
}

export function joined(pieces: readonly Piece[]): string {
  let text = "";
  for (const piece of pieces) {
    if (text.length + piece.text.length > limits.expressionSize) throw tooLarge();
    text += piece.text;
  }
  return text;
}

export function tooLarge(): Failure {
  return new Failure(`An expression's result is larger than the limit of ${showSize(limits.expressionSize)}`, {
    hint: "Look for values that are built from many copies of each other.",
  });
}

/** Only typed text and data. */
export function flattened(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => (piece.kind !== "placed" ? [piece] : piece.text ? flattened(piece.pieces) : []));
}

/** Splits at typed colons into at most `most` parts. The last part keeps any further colons. */
export function splitAtColons(pieces: readonly Piece[], most: number): Piece[][] {
  let part: Piece[] = [];
  const parts = [part];
  for (const piece of pieces) {
    if (piece.kind !== "typed") {
      part.push(piece);
      continue;
    }
    let rest = piece.text;
    for (let at = rest.indexOf(":"); at >= 0 && parts.length < most; at = rest.indexOf(":")) {
      part.push({ kind: "typed", text: rest.slice(0, at) });
      part = [];
      parts.push(part);
      rest = rest.slice(at + 1);
    }
    part.push({ kind: "typed", text: rest });
  }
  return parts;
}
