import { formsOf } from "./forms.js";
import { isCredentialHeader, isSecretName } from "./names.js";

export { isCredentialHeader, isSecretName };

export const MASK = "********";
const MIN_LENGTH_BY_NAME = 6;
/** Masking a shorter piece wherever it occurs would garble the output, and so give the piece away. */
const MIN_PIECE_LENGTH = 3;
const URL_PASSWORD = /^[a-z][a-z\d+.-]*:\/\/[^\s/:@]*:([^\s/@]+)@/i;
/** Up to this many forms, the engine's own search for each beats one scan by us. */
const FEW = 48;

/** Such as `header.Cookie` or `client.shop.header.Authorization`. */
function isCredentialHeaderSetting(name: string): boolean {
  return name.includes("header.") && isCredentialHeader(name.replace(/^(client\.[^.]+\.)?header\./, ""));
}

/** The secrets met so far in a run. Masking is for output only, and never changes what is sent or compared. */
export class Secrets {
  private readonly names = new Set<string>();
  private readonly values = new Set<string>();
  private readonly forms = new Set<string>();
  /** The lengths of the forms, by their first letters. */
  private readonly lengths = new Map<number, Set<number>>();
  private readonly tiny: string[] = [];
  /** The secrets that hold # or &. */
  private readonly fragile: string[] = [];

  /** A name from `mask_secrets`: its value is a secret however short. */
  addName(name: string): void {
    this.names.add(name);
  }

  add(secret: string): void {
    if (!secret.trim() || this.values.has(secret)) return;
    this.values.add(secret);
    if (/[#&]/.test(secret)) this.fragile.push(secret);
    for (const form of formsOf(secret)) {
      this.forms.add(form);
      if (form.length < 3) this.tiny.push(form);
      else
        this.lengths.set(startOf(form, 0), (this.lengths.get(startOf(form, 0)) ?? new Set<number>()).add(form.length));
    }
  }

  hides(name: string): boolean {
    return this.names.has(name) || isSecretName(name) || isCredentialHeaderSetting(name);
  }

  /** An address or a form falls apart at each # and &. So does a secret in it, whose pieces are then secrets too. */
  notePieces(text: string): void {
    for (const secret of this.fragile) {
      if (!text.includes(secret)) continue;
      for (const piece of secret.split(/[#&]/)) if (piece.length >= MIN_PIECE_LENGTH) this.add(piece);
    }
  }

  /** Adds a value if its name makes it a secret. The password in a URL is one under any name. */
  note(name: string, value: string): void {
    // A shell keeps its folder under these names.
    if (/^(OLD)?PWD$/.test(name) && /^(\/|[A-Z]:)/i.test(value)) return;
    const password = value.includes("@") && URL_PASSWORD.exec(value)?.[1];
    if (password) this.note("password", password);
    if (
      this.names.has(name) ||
      isCredentialHeaderSetting(name) ||
      (value.length >= MIN_LENGTH_BY_NAME && isSecretName(name))
    )
      this.add(value);
  }

  mask(text: string): string {
    return this.forms.size ? this.maskPart(text, 0, text.length) : text;
  }

  /** The masked form of `text.slice(from, to)`. A secret that the cut passes through is masked too. */
  maskPart(text: string, from: number, to: number): string {
    let shown = "";
    let at = from;
    let masked = false;
    for (const [start, end] of this.find(text).sort((a, b) => a[0] - b[0])) {
      if (end <= at || start >= to) continue;
      if (start >= at || !masked) shown += text.slice(at, Math.max(at, start)) + MASK;
      masked = true;
      at = end;
    }
    return shown + text.slice(at, Math.max(at, to));
  }

  private find(text: string): [number, number][] {
    const found: [number, number][] = [];
    const few = this.forms.size <= FEW;
    for (const form of few ? this.forms : this.tiny) {
      for (let at = text.indexOf(form); at >= 0; at = text.indexOf(form, at + 1)) found.push([at, at + form.length]);
    }
    for (let at = 0; !few && at < text.length - 2; at++) {
      const lengths = this.lengths.get(startOf(text, at));
      if (!lengths) continue;
      for (const length of lengths) if (this.forms.has(text.slice(at, at + length))) found.push([at, at + length]);
    }
    return found;
  }
}

function startOf(text: string, at: number): number {
  return (
    ((text.charCodeAt(at) & 1023) << 20) | ((text.charCodeAt(at + 1) & 1023) << 10) | (text.charCodeAt(at + 2) & 1023)
  );
}
