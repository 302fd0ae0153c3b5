import { percentEncode } from "../encodings.js";
import { limits } from "../problems/limits.js";
import { formsOf } from "./forms.js";
import { isCredentialHeader, isSecretName, NAME_STEMS } from "./names.js";
import { type NamedValue, type SecretNames, scan, unescaped } from "./scan.js";
import { type Range, TextSearch } from "./text-search.js";
import { isCommonWord, isNoSecret, isRemark, withoutScheme } from "./values.js";

export { isCredentialHeader, isSecretName };

export const MASK = "********";
const MIN_LENGTH_BY_NAME = 6;
/** Masking a shorter piece wherever it occurs would garble the output, and so give the piece away. */
const MIN_PIECE_LENGTH = 3;
const URL_PASSWORD = /^[a-z][a-z\d+.-]*:\/\/[^\s/:@]*:([^\s/@]+)@/i;
const EXPRESSION = /[$!#]\{/;
/** How many levels of escapes are taken off, as for JSON in a string in a form. */
const MAX_NESTING = 3;

/** Such as `header.Cookie` or `client.shop.header.Authorization`. */
function isCredentialHeaderSetting(name: string): boolean {
  return name.includes("header.") && isCredentialHeader(name.replace(/^(client\.[^.]+\.)?header\./, ""));
}

/** The secrets met so far in a run. Masking is for output only, and never changes what is sent or compared. */
export class Secrets {
  private readonly names = new Set<string>();
  private readonly values = new Set<string>();
  private readonly forms = new TextSearch();
  /** The secrets that hold # or &. */
  private readonly fragile: string[] = [];
  private readonly secretNames: SecretNames = {
    stems: new RegExp(NAME_STEMS, "gi"),
    has: (name) => this.names.has(name) || (name !== "mask_secrets" && isSecretName(name)),
  };
  /** Work that waits until something is shown: large bodies to search, and secrets whose encoded forms are not known. */
  private readonly unread: { size: number; read: () => string }[] = [];
  private readonly unencoded = new Set<string>();

  /** A name from `mask_secrets`: its value is a secret however short. */
  addName(name: string): void {
    if (!name || this.names.has(name)) return;
    this.names.add(name);
    const own = [...this.names].map((each) => each.replace(/\W/g, "\\$&"));
    this.secretNames.stems = new RegExp([...own, NAME_STEMS].join("|"), "gi");
  }

  add(secret: string): void {
    if (!secret.trim() || this.values.has(secret)) return;
    this.values.add(secret);
    if (/[#&]/.test(secret)) this.fragile.push(secret);
    for (const form of formsOf(secret)) this.forms.add(form);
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
    if (name.endsWith("PWD") && /^(OLD)?PWD$/.test(name) && /^(\/|[A-Z]:)/i.test(value)) return;
    const password = value.includes("@") && URL_PASSWORD.exec(value)?.[1];
    if (password) this.note("password", password);
    if (this.names.has(name) || isCredentialHeaderSetting(name)) this.add(value);
    else if (value.length >= MIN_LENGTH_BY_NAME && isSecretName(name)) {
      const secret = withoutScheme(value);
      if (secret.length >= MIN_LENGTH_BY_NAME && !isNoSecret(secret)) this.add(secret);
    }
  }

  /** Takes in a value that travels under a secret's name. Until something is shown, only its plain form is known. */
  learnValue(value: string, encodeLater = true): void {
    const secret = withoutScheme(value);
    if (secret.length < MIN_LENGTH_BY_NAME || isNoSecret(secret) || isCommonWord(secret)) return;
    // A slice would keep the whole of its body in memory.
    const copy = Buffer.from(secret).toString();
    this.forms.add(copy);
    if (encodeLater && secret.length <= limits.reportedBody) this.unencoded.add(copy);
  }

  /** Takes in the values under secrets' names in a body, a message or an address, whatever its format. */
  learn(text: string, from: "request" | "response" = "response"): void {
    let count = 0;
    for (const { written, value } of this.atAnyDepth(text)) {
      if (from === "response" && isRemark(value)) continue;
      const encode = ++count <= limits.encodedSecrets;
      this.learnValue(value, encode);
      if (written !== value) this.learnValue(written, encode);
    }
  }

  /** Like `learn`, for a large body, which is searched only if `catchUp` comes before it is crowded out. */
  learnLater(size: number, read: () => string): void {
    const { unread } = this;
    unread.push({ size, read });
    let total = unread.reduce((sum, body) => sum + body.size, 0);
    while (total > limits.unsearchedBodies && unread.length > 1) total -= unread.shift()?.size ?? 0;
  }

  /** Searches the bodies that are waiting, because a value from one of them may now be shown or kept. */
  catchUp(): void {
    if (this.unread.length) for (const { read } of this.unread.splice(0)) this.learn(read());
  }

  /** Masks the secrets that are known. */
  mask(text: string): string {
    this.prepare();
    return masked(text, this.forms.find(text));
  }

  /** Also masks what stands under a secret's name in the text itself, however short. */
  maskData(text: string): string {
    return this.maskPart(text, 0, text.length);
  }

  /** The form of `text.slice(from, to)` that `maskData` gives. A secret that the cut passes through is masked too. */
  maskPart(text: string, from: number, to: number): string {
    this.prepare();
    return masked(text, this.inData(text), from, to);
  }

  /** For the words of a spec. Every scenario has them, so they do not set off the work that waits. */
  maskSource(text: string, kind: "step" | "prose"): string {
    return masked(text, kind === "step" ? this.inData(text) : this.forms.find(text));
  }

  /** The value of a header, or of a row of names and values. */
  maskValue(name: string, value: string): string {
    if (isCredentialHeader(name)) return MASK;
    const named = this.secretNames.has(name) ? rangesOf(value, [{ start: 0, end: value.length, value }]) : [];
    return masked(value, [...named, ...this.inData(value)]);
  }

  private prepare(): void {
    this.catchUp();
    if (!this.unencoded.size) return;
    for (const secret of this.unencoded) this.add(secret);
    this.unencoded.clear();
  }

  private inData(text: string): Range[] {
    const known = this.forms.find(text);
    const { values, nested } = scan(text, this.secretNames);
    if (!values.length && !nested) return known;
    // A value in escaped text has no place of its own in this one, so it is looked for.
    const inner = new TextSearch();
    for (const { written, value, level } of nested ? this.atAnyDepth(text) : []) {
      if (!level || !isHidden(value) || isCommonWord(value)) continue;
      const secret = withoutScheme(written);
      for (const form of [secret, JSON.stringify(secret).slice(1, -1), percentEncode(secret)]) inner.add(form);
    }
    return known.concat(rangesOf(text, values), inner.find(text));
  }

  /** `level` says how many levels of escapes stood around a value. */
  private atAnyDepth(text: string): { written: string; value: string; level: number }[] {
    const found = [];
    for (let level = 0, rest = text; ; level++, rest = unescaped(rest)) {
      const { values, nested } = scan(rest, this.secretNames, true);
      for (const { start, end, value } of values) found.push({ written: rest.slice(start, end), value, level });
      if (!nested || level === MAX_NESTING) return found;
    }
  }
}

function isHidden(value: string): boolean {
  const secret = withoutScheme(value);
  return Boolean(secret) && !isNoSecret(secret) && !isRemark(secret) && !EXPRESSION.test(secret);
}

function rangesOf(text: string, values: readonly NamedValue[]): Range[] {
  return values
    .filter(({ value }) => isHidden(value))
    .map(({ start, end }) => [end - withoutScheme(text.slice(start, end)).length, end]);
}

function masked(text: string, ranges: Range[], from = 0, to = text.length): string {
  if (!ranges.length) return text.slice(from, Math.max(from, to));
  let shown = "";
  let at = from;
  let any = false;
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    if (end <= at || start >= to) continue;
    if (start >= at || !any) shown += text.slice(at, Math.max(at, start)) + MASK;
    any = true;
    at = end;
  }
  return shown + text.slice(at, Math.max(at, to));
}
