export type Range = [start: number, end: number];

/** Up to this many texts, the engine's own search for each beats one scan by us. */
const FEW = 48;
/** A longer text is looked for in overlapping pieces, which bounds the work at each place. */
const MAX_LENGTH = 128;
const PIECE = 64;
const WORD_CHARACTER = /[\p{L}\d]/u;

/** Finds all the places of many texts at once. */
export class TextSearch {
  private readonly texts = new Set<string>();
  /** The lengths of the texts, by their first letters. */
  private readonly lengths = new Map<number, number[]>();
  /** Each text's last letters with its length, which are cheaper to look up than the whole of it. */
  private readonly endings = new Set<number>();
  /** Which first letters there may be. It rules out most places sooner than `lengths` can. */
  private starts: Uint8Array | undefined;
  private readonly tiny: string[] = [];
  /** Tokens are longer than most of the texts that are searched for them. */
  private shortest = Number.POSITIVE_INFINITY;

  add(text: string): void {
    if (text.length > MAX_LENGTH) {
      for (let at = 0; at + PIECE < text.length; at += PIECE - 1) this.add(text.slice(at, at + PIECE));
      this.add(text.slice(-PIECE));
      return;
    }
    if (this.texts.has(text)) return;
    this.texts.add(text);
    this.shortest = Math.min(this.shortest, text.length);
    const key = keyAt(text, 0);
    const lengths = this.lengths.get(key);
    if (text.length < 3) this.tiny.push(text);
    else if (!lengths) this.lengths.set(key, [text.length]);
    else if (!lengths.includes(text.length)) lengths.push(text.length);
    if (this.starts) this.starts[slotOf(key)] = 1;
    this.endings.add(keyAt(text, text.length - 3) ^ text.length);
  }

  /** In no order. A text of one or two characters counts only where it is no part of a longer word or number. */
  find(within: string): Range[] {
    const found: Range[] = [];
    if (within.length < this.shortest) return found;
    const few = this.texts.size <= FEW;
    for (const text of few ? this.texts : this.tiny) {
      for (let at = within.indexOf(text); at >= 0; at = within.indexOf(text, at + 1)) {
        const end = at + text.length;
        if (text.length > 2 || !WORD_CHARACTER.test(within.charAt(at - 1) + within.charAt(end))) found.push([at, end]);
      }
    }
    return few ? found : found.concat(this.scan(within));
  }

  private scan(within: string): Range[] {
    if (!this.starts) {
      this.starts = new Uint8Array(2 ** 16);
      for (const key of this.lengths.keys()) this.starts[slotOf(key)] = 1;
    }
    const { starts } = this;
    const found: Range[] = [];
    let key = keyAt(within, 0) >> 10;
    for (let at = 0; at < within.length - 2; at++) {
      key = ((key & 0xfffff) << 10) | (within.charCodeAt(at + 2) & 1023);
      const lengths = starts[slotOf(key)] && this.lengths.get(key);
      if (!lengths) continue;
      // Only a match that reaches past the last one adds anything.
      const covered = (found.at(-1)?.[1] ?? 0) - at;
      let longest = 0;
      for (const length of lengths) {
        if (length <= longest || length <= covered || !this.endings.has(keyAt(within, at + length - 3) ^ length))
          continue;
        if (at + length <= within.length && this.texts.has(within.slice(at, at + length))) longest = length;
      }
      if (!longest) continue;
      found.push([at, at + longest]);
    }
    return found;
  }
}

function slotOf(key: number): number {
  return Math.imul(key, 0x9e3779b1) >>> 16;
}

function keyAt(text: string, at: number): number {
  return (
    ((text.charCodeAt(at) & 1023) << 20) | ((text.charCodeAt(at + 1) & 1023) << 10) | (text.charCodeAt(at + 2) & 1023)
  );
}
