// Finds the values that stand under secrets' names. It uses no parser, since the text may be cut short, broken, or in
// several formats at once, as a printed exchange is. Each search for a value is bounded or moves the scan on, so the
// time is linear.
import { decoded } from "../encodings.js";
import { mayHoldSecret } from "./names.js";
import { isRandomKey } from "./values.js";

/** Where a value is written, and what it stands for once its escapes are read. */
export interface NamedValue {
  start: number;
  end: number;
  value: string;
}

export interface SecretNames {
  /** Global. It matches a part of each name that `has` accepts. */
  stems: RegExp;
  has(name: string): boolean;
}

const MAX_NAME = 100;
/** How far from a name its tag or its label is looked for. */
const NEARBY = 300;
const NAME_CHARACTER = /[\w.[\]-]/;
/** `is` stands in checks and their failures, as in `$.pwd is "…"`. */
const ASSIGNMENT = /(?:%5D)*(["']?)([ \t]*)(=>|[:=]|(?<= )is(?= "))([ \t]*)/iy;
const LINE_START = /(?:^|\n)[ \t<>+-]*(?:export )?$/;
const REST_OF_LINE = /[^\r\n]*/y;
const FORM_VALUE = /[^&\r\n]*/y;
const QUERY_VALUE = /[^&\s"<>#;\\]*/y;
const WORD = /[^\s,}\]"<\\]*/y;
const JSON_MARK = /["{}[\]]|-?\d[\d.]*/g;
const COLON = /\s*:/y;
const INDENTED = /\r?\n([ \t]*)(- +)?(?:([\w.-]+):(?: +|(?=[\r\n])))?([^\r\n]*)/y;
const LABEL = /(?:name|key|field|param|path|property|id)["']?\s*[:=]\s*["']?$/i;
const LABELLED = /\b(?:value|content)["']?\s*[:=]\s*["']/i;
const YAML_VALUE = /["']?\r?\n[ \t]*value: +(?=[^"'])/y;
const PART_HEADERS = /"(?:\r?\n[^\r\n]{1,200}){0,3}\r?\n\r?\n/y;
const TAG_END = /[^<>]{0,1000}(?<!\/)>/y;
const LEAF = /\s*<([\w:.-]+)[^<>]*(?<!\/)>(?=[^<]*<\/)/y;
/** The built-in steps that sign in, up to the quote that opens their secret. */
const SIGN_IN_STEP = /(?:bearer token|(?:authentication|signature) "[^"\n]{0,200}":) (?=")/iy;
const URL_PASSWORD = /(:\/\/[^\s/:@"]*:)([^\s/"]+)@/g;
const ESCAPE = /\\["nru\\]|%[023][\da-f]|&(?:quot|[lg]t|#\w+);/i;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", b: "\b", f: "\f" };

/**
 * `nested` says that a secret's name stands in escaped text, such as JSON in a string: `unescaped` brings it out.
 * A single line is taken for a sentence, unless it `isDocument`.
 */
export function scan(text: string, names: SecretNames, isDocument = false): { values: NamedValue[]; nested: boolean } {
  const { stems } = names;
  let scanner: Scanner | undefined;
  let nested = false;
  for (let from = 0; ; ) {
    stems.lastIndex = from;
    const stem = stems.exec(text);
    if (!stem) break;
    let [start, end] = [stem.index, stems.lastIndex];
    while (start > from && NAME_CHARACTER.test(text.charAt(start - 1))) start--;
    while (NAME_CHARACTER.test(text.charAt(end))) end++;
    from = end;
    if (end - start > MAX_NAME) continue;
    // As in "api key".
    if (text[start - 1] === " " && text[end] === '"')
      start -= /"(\w+ )$/.exec(text.slice(Math.max(0, start - 20), start))?.[1]?.length ?? 0;
    const isSecret = names.has(text.slice(start, end)) || isRandomKey(text, start, end);
    // Escapes may have split a name such as "api key".
    if (!nested && (isSecret || /key$/i.test(stem[0])))
      nested = ESCAPE.test(text.slice(Math.max(0, start - 8), end + 24));
    SIGN_IN_STEP.lastIndex = start;
    const isStep = SIGN_IN_STEP.test(text);
    if (!isSecret && !isStep) continue;
    scanner ??= new Scanner(text, names, isDocument || text.includes("\n"));
    from = Math.max(end, isStep ? scanner.string(SIGN_IN_STEP.lastIndex, fromJson) : scanner.read(start, end));
  }
  const values = scanner?.values ?? [];
  if (text.includes("@")) addUrlPasswords(text, values);
  return { values, nested: nested || (text.includes("%40") && /%3A%2F%2F/i.test(text)) };
}

function addUrlPasswords(text: string, values: NamedValue[]): void {
  for (const { 1: user = "", 2: password = "", index } of text.matchAll(URL_PASSWORD)) {
    const start = index + user.length;
    values.push({ start, end: start + password.length, value: decoded(password) });
  }
}

/** The text with one level of the escapes of JSON, addresses and XML taken off. */
export function unescaped(text: string): string {
  return fromMarkup(fromJson(text)).replace(/(?:%[\da-f]{2}){1,4096}/gi, decoded);
}

function fromJson(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/g, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

function fromMarkup(text: string): string {
  return text.replace(/&(?:#(\d{1,5}|x[\da-f]{1,4})|(\w{2,4}));/gi, (all, code?: string, name = "") =>
    code ? String.fromCharCode(Number(`0${code}`)) : (ENTITIES[name] ?? all),
  );
}

function fromForm(text: string): string {
  return decoded(text.replaceAll("+", " "));
}

/** Reads the value that goes with a name. Each method gives the place where the scan goes on. */
class Scanner {
  readonly values: NamedValue[] = [];
  /** Lists and objects have been read up to here. The scan still goes through them, for addresses and the like. */
  private readUpTo = 0;

  constructor(
    private readonly text: string,
    private readonly names: SecretNames,
    private readonly isDocument: boolean,
  ) {}

  read(start: number, end: number): number {
    const before = this.text.slice(Math.max(0, start - 40), start);
    if (/<(?:[\w.-]+:)?$/.test(before)) return this.labelled(start, end);
    const assignment = this.match(ASSIGNMENT, end);
    if (assignment) return this.assigned(start, end + assignment[0].length, assignment);
    if (!LABEL.test(before)) return end;
    const part = this.match(PART_HEADERS, end);
    if (part) return this.upTo("\n--", end + part[0].length);
    const yaml = this.match(YAML_VALUE, end);
    return yaml ? this.line(end + yaml[0].length) : this.labelled(start, end);
  }

  private assigned(nameStart: number, from: number, [, quoted, space, sign, spaceAfter]: string[]): number {
    const { text } = this;
    const at = quoted ? from + (this.match(/\s*/y, from)?.[0].length ?? 0) : from;
    const first = text.charAt(at);
    if (first === '"' || first === "'") {
      // In "/login?token=" and "Enter the password: ", the quote ends a text.
      if (!quoted && /^.\s*(?:[,}\]>]|$)/.test(text.slice(at, at + 4))) return at;
      return this.string(at, sign === "=" && !space ? fromMarkup : fromJson);
    }
    if ((first === "{" || first === "[") && sign === ":") return at < this.readUpTo ? at : this.container(at);
    // A number of tokens is an amount.
    if (
      /\d/.test(first) &&
      /^[\w.-]*tokens["']?\s*:\s*\d{1,9}(?![\w-])/.test(text.slice(nameStart, at + 10).toLowerCase())
    )
      return at;
    if (quoted) return this.run(WORD, at);
    if (sign === "=" && !space && !spaceAfter) {
      const isForm = /^[\w.%[\]-]+=[^ ]*$/.test(text.slice(0, MAX_NAME));
      return this.run(isForm ? FORM_VALUE : QUERY_VALUE, at, fromForm);
    }
    if (!spaceAfter && first !== "\n" && first !== "\r") return at;
    const before = text.slice(Math.max(0, nameStart - NEARBY), nameStart);
    const margin = before.slice(before.lastIndexOf("\n") + 1);
    if (LINE_START.test(margin) && (this.isDocument || this.match(/\S+\s*$/y, at))) {
      const rest = this.match(REST_OF_LINE, at)?.[0] ?? "";
      return /^(?:[|>][-+\d]*)?\s*$/.test(rest) ? this.block(at + rest.length, margin.length, !rest) : this.line(at);
    }
    // A header in quotes, as in "X-Api-Key: …".
    if (/["']$/.test(margin) && /^(?:authorization|cookie|\w+-[\w-]+):/i.test(text.slice(nameStart, at)))
      return this.run(/[^"'\n\\]*/y, at);
    // In a sentence, as in "Bad token: try again", only a word that looks like a key is taken for one.
    const word = this.match(WORD, at)?.[0].slice(0, MAX_NAME) ?? "";
    return /[{,] ?$/.test(margin) || (word.length >= 8 && /\d/.test(word)) ? this.run(WORD, at) : at + word.length;
  }

  /** An element's text or its children's, or the `value` that stands beside the name in a tag or an object. */
  private labelled(start: number, end: number): number {
    const { text } = this;
    const before = text.slice(Math.max(0, start - NEARBY), start);
    const opening = Math.max(before.lastIndexOf("<"), before.lastIndexOf("{"));
    if (opening < 0) return end;
    const from = start - before.length + opening + 1;
    const beside = LABELLED.exec(text.slice(from, end + NEARBY).split(/[<>{}]/, 1)[0] ?? "");
    if (beside)
      return this.string(from + beside.index + beside[0].length - 1, text[from - 1] === "<" ? fromMarkup : fromJson);
    const tagEnd = text[from - 1] === "<" && this.match(TAG_END, end);
    if (!tagEnd) return end;
    let at = end + tagEnd[0].length;
    const data = this.match(/\s*<!\[CDATA\[/y, at);
    if (data) return this.upTo("]]>", at + data[0].length);
    const close = text.indexOf("<", at);
    // With no end tag it is a step's <parameter>, unless the document was cut short.
    if (close < 0 ? text[0] === "<" : text[close + 1] === "/") return this.upTo("<", at, fromMarkup);
    for (let leaf = this.match(LEAF, at); leaf; leaf = this.match(LEAF, at)) {
      at += leaf[0].length;
      if (mayHoldSecret(leaf[1] ?? "")) this.upTo("<", at, fromMarkup);
      at = text.indexOf(">", text.indexOf("<", at)) + 1 || text.length;
    }
    return end;
  }

  /** A JSON list or object under a secret's name: its own items, and those of any such list or object in it. */
  private container(start: number): number {
    const { text } = this;
    const open: { secret: boolean; member?: string }[] = [];
    let at = start;
    do {
      const mark = this.match(JSON_MARK, at);
      if (!mark) break;
      at = mark.index + mark[0].length;
      const inside = open.at(-1);
      const member = inside?.member;
      if (mark[0] === "{" || mark[0] === "[") {
        open.push({ secret: !inside || (member === undefined ? inside.secret : this.names.has(member)) });
      } else if (mark[0] === "}" || mark[0] === "]") open.pop();
      else if (inside) {
        const isString = mark[0] === '"';
        if (isString) at = this.endOfString(mark.index) + 1;
        if (isString && this.match(COLON, at)) inside.member = text.slice(mark.index + 1, at - 1);
        else if (inside.secret && (member === undefined || mayHoldSecret(member)))
          isString ? this.add(mark.index + 1, at - 1, fromJson) : this.add(mark.index, at);
      }
    } while (open.length);
    this.readUpTo = open.length ? text.length : at;
    return start;
  }

  /** The YAML lines under a name: a text of several lines, or else a list or a map. */
  private block(start: number, margin: number, hasItems: boolean): number {
    if (start < this.readUpTo) return start;
    let at = start;
    for (let line = this.match(INDENTED, at); line; line = this.match(INDENTED, at)) {
      const [whole, indent = "", dash, member, rest = ""] = line;
      if (indent.length <= margin && !(dash && indent.length === margin)) break;
      const [lineStart, end] = [at + whole.indexOf("\n") + 1, at + whole.length];
      if (!hasItems) this.add(lineStart, end);
      else if (member === undefined ? dash : mayHoldSecret(member)) this.line(end - rest.length);
      at = end;
    }
    this.readUpTo = at;
    return start;
  }

  private line(at: number): number {
    if (/["']/.test(this.text.charAt(at))) return this.string(at, fromJson);
    const rest = this.match(REST_OF_LINE, at)?.[0] ?? "";
    return this.add(at, at + (rest.includes(" #") ? rest.indexOf(" #") : rest.length));
  }

  string(opening: number, read: (text: string) => string): number {
    return this.add(opening + 1, this.endOfString(opening), read);
  }

  private endOfString(opening: number): number {
    const { text } = this;
    let at = opening + 1;
    while (at < text.length && text[at] !== text[opening] && text[at] !== "\n") at += text[at] === "\\" ? 2 : 1;
    return Math.min(at, text.length);
  }

  private run(pattern: RegExp, at: number, read?: (text: string) => string): number {
    return this.add(at, at + (this.match(pattern, at)?.[0].length ?? 0), read);
  }

  private upTo(mark: string, at: number, read?: (text: string) => string): number {
    const end = this.text.indexOf(mark, at);
    return this.add(at, end < 0 ? this.text.length : end, read);
  }

  private add(from: number, to: number, read?: (text: string) => string): number {
    const whole = this.text.slice(from, to);
    const written = whole.trim();
    const start = from + whole.length - whole.trimStart().length;
    if (written) this.values.push({ start, end: start + written.length, value: read ? read(written) : written });
    return to;
  }

  private match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }
}
