export type Range = [start: number, end: number];

/** Up to this many texts, the engine's own search for each beats one scan by us. */
const FEW = 48;
/** A longer text is first told by its end, which is cheaper than looking up the whole of it. */
const LONG = 64;
const WORD_CHARACTER = /[\p{L}\d]/u;

/** Finds all the places of many texts at once. */
export class TextSearch {
  private readonly texts = new Set<string>();
  /** The lengths of the texts, by their first letters. */
  private readonly lengths = new Map<number, Set<number>>();
  private readonly endings = new Set<number>();
  private readonly tiny: string[] = [];

  add(text: string): void {
    if (this.texts.has(text)) return;
    this.texts.add(text);
    if (text.length < 3) this.tiny.push(text);
    else this.lengths.set(keyAt(text, 0), (this.lengths.get(keyAt(text, 0)) ?? new Set<number>()).add(text.length));
    if (text.length > LONG) this.endings.add(keyAt(text, text.length - 3) ^ text.length);
  }

  /** In no order. A text of one or two characters counts only where it is no part of a longer word or number. */
  find(within: string): Range[] {
    const found: Range[] = [];
    const few = this.texts.size <= FEW;
    for (const text of few ? this.texts : this.tiny) {
      for (let at = within.indexOf(text); at >= 0; at = within.indexOf(text, at + stride(text.length))) {
        const end = at + text.length;
        if (text.length > 2 || !WORD_CHARACTER.test(within.charAt(at - 1) + within.charAt(end))) found.push([at, end]);
      }
    }
    for (let at = 0; !few && at < within.length - 2; at++) {
      const lengths = this.lengths.get(keyAt(within, at));
      if (!lengths) continue;
      let longest = 0;
      for (const length of lengths) {
        if (length <= longest || (length > LONG && !this.endings.has(keyAt(within, at + length - 3) ^ length)))
          continue;
        if (at + length <= within.length && this.texts.has(within.slice(at, at + length))) longest = length;
      }
      if (!longest) continue;
      found.push([at, at + longest]);
      at += stride(longest) - 1;
    }
    return found;
  }
}

/** Matches may overlap. But a long text that repeats itself would match at every place, in quadratic time. */
function stride(length: number): number {
  return length > LONG ? length >> 1 : 1;
}

function keyAt(text: string, at: number): number {
  return (
    ((text.charCodeAt(at) & 1023) << 20) | ((text.charCodeAt(at + 1) & 1023) << 10) | (text.charCodeAt(at + 2) & 1023)
  );
}
