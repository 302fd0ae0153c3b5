import { quoteArgument } from "../../../language/step-text.js";

/** A step's text with one slip mended, and what to tell of the slip. `block` is JSON that is to go under the step. */
export interface Repair {
  text: string;
  block?: string;
  note?: string;
}

const IN_QUOTES = String.raw`"(?:\\.|[^"\\])*"|“[^”]*”`;
const JSON_NOTE = 'JSON is easier in a """ block under the step. Inside an argument, a quote is written \\".';
/** Karate's markers for a kind of value. */
const MARKERS: Record<string, string> = {
  notnull: "is not null",
  null: "is null",
  present: "exists",
  notpresent: "does not exist",
};

/** Changes what stands outside double quotes. */
function outsideQuotes(text: string, pattern: RegExp, change: (...groups: string[]) => string): string {
  return text.replace(new RegExp(`(${IN_QUOTES})|${pattern.source}`, "g"), (whole, quoted, ...groups) =>
    quoted ? whole : change(...groups),
  );
}

/** Postman's `pm.expect(json.id).to.eql(5)` and the like, as words. */
function fromScript(text: string): string {
  if (!/^(pm\.|expect\(|console\.log\()/.test(text)) return text;
  const plain = text
    .replace(/^(?:pm\.)?expect\((.+?)\)\.(to\b.*)$/, "Assert $1 $2")
    .replace(/^pm\.response\.to\.have\./, "Assert ")
    .replace(/^pm\.\w+\.set\b/, "Set")
    .replace(/pm\.response\.json\(\)|\b(?:jsonData|json|data|body)(?=[.[])/, "response")
    .replace(/pm\.response\.(?:code|(responseTime)|(text)\(\))/, (_, time, body) => time ?? (body ? "body" : "status"))
    .replace(/\bto(?:\.\w+)+/, (chain) =>
      chain.replaceAll(".", " ").replace("lengthOf", "length").replace("include", "contain"),
    );
  return outsideQuotes(plain, /[(),]/, () => " ").trim();
}

const REPAIRS: [change: (text: string) => string, note?: string][] = [
  [(text) => text.replace(/\s*[.;,!:]+$/, ""), "Remove the punctuation at its end."],
  [(text) => text.replace(/^(?:\*\*|`)(.+?)(?:\*\*|`)$/, "$1").replace(/^(\w+):(?= )(?! jsonpath| header)/, "$1")],
  [
    (text) =>
      outsideQuotes(text, /(?<!\w)(?:''|['‘’`«])(.*?)(?:''|['‘’`»])(?=$|[\s:,)])/, (inner = "") =>
        quoteArgument(inner),
      ),
    "Put arguments in double quotes, not single ones.",
  ],
  [fromScript],
  [
    (text) => text.replace(/^(\w+) "(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS) +(?=[^\s"])/, '$1 "$2" "'),
    "The method and the address each have their own quotes.",
  ],
  [
    (text) =>
      outsideQuotes(text, /\bresponse((?:\.\w|\[)[\w.[\]*]*)/, (path = "") => `jsonpath "$${path}"`).replace(
        /== "#(\w+)"$/,
        (_, marker: string) => (Object.hasOwn(MARKERS, marker) ? `${MARKERS[marker]}` : `is a ${marker}`),
      ),
  ],
  [
    (text) => text.replace(/^((?:\w+ )?header) ([\w-]+): *([^"]+)$/i, '$1 "$2": "$3"'),
    "Put each argument in double quotes.",
  ],
  [(text) => text.replace(/^((?:\w+ )?(?:query|form field|cookie|param)) "?([\w-]+)=([^"&]+)"?$/i, '$1 "$2": "$3"')],
];

/** The text, and then the text with one more kind of slip mended each time. */
export function* repairs(text: string): Generator<Repair> {
  let repair: Repair = { text };
  yield repair;
  const [, before, , json] = /^(.*?) (["']?)((?:\{\s*["'\w}]|\[\s*["'{\d\]]).*(?<=[}\]]))\2$/.exec(text) ?? [];
  if (before && json && !json.includes('\\"') && before.split('"').length % 2) {
    repair = json.includes('"') ? { text: before, block: json, note: JSON_NOTE } : { text: `${before} "${json}"` };
    yield repair;
  }
  for (const [change, note] of REPAIRS) {
    const changed = change(repair.text);
    if (changed === repair.text) continue;
    repair = { ...repair, text: changed, note: note ?? repair.note };
    yield repair;
  }
  // Quotes in the middle of an argument, as in a path's filter.
  const escaped = repair.text.replace(/(?<=[^\s\\])"(?=[^\s:,])/g, '\\"');
  if (escaped !== repair.text) yield { ...repair, text: escaped, note: 'Inside an argument, write a quote as \\".' };
}
