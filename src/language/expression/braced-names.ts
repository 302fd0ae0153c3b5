import { flattened, type Piece } from "./pieces.js";

const BRACED = /\{(\w+)\}/g;

export function bracedNames(text: string): string[] {
  return [...text.matchAll(BRACED)].map(([, name = ""]) => name);
}

/** Fills each `{name}` that the author typed. One that came in data stays. */
export async function withBracedNames(
  pieces: readonly Piece[],
  value: (name: string) => Promise<string>,
): Promise<Piece[]> {
  const filled: Piece[] = [];
  for (const piece of flattened(pieces)) {
    if (piece.kind !== "typed") filled.push(piece);
    else
      for (const [at, text] of piece.text.split(BRACED).entries())
        filled.push(at % 2 ? { kind: "data", text: await value(text) } : { kind: "typed", text });
  }
  return filled;
}
