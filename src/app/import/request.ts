import { basename } from "node:path";
import { tryJson } from "../../base/data/parse-json.js";
import type { Span } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import { contentTypeOf } from "../../http/body.js";
import type { Attachment } from "./attachments.js";
import type { Collected } from "./collected.js";
import { blockStep, type Entry, step, tableStep, todo } from "./model.js";
import { call, isTypable, partsOf, plainText, type Text, unevaluated } from "./text.js";

export type Pair = readonly [name: Text, value: Text];

export interface FormPart {
  name: Text;
  value?: Text;
  file?: Attachment;
  type?: string;
  fileName?: string;
}

export type RequestBody =
  /** With `verbatim`, values are placed as they are, even in a JSON string. */
  | { kind: "text"; text: Text; verbatim?: boolean }
  | { kind: "file"; file: Attachment }
  | { kind: "form"; fields: readonly Pair[] }
  | { kind: "multipart"; parts: readonly FormPart[] }
  | { kind: "graphql"; query: Text; variables?: Text; operation?: string };

export interface Request {
  method: Text;
  url: Text;
  headers: readonly Pair[];
  body?: RequestBody;
  span: Span;
  /** Another request follows it in its scenario, and must not get its token. */
  alone?: boolean;
}

const FORM = "application/x-www-form-urlencoded";

export function isNamed([name]: Pair, wanted: string): boolean {
  return plainText(name)?.toLowerCase() === wanted;
}

/** The steps that send a request. Credentials in it go to `collected`. */
export function requestSteps({ method, url, headers, body, span, alone }: Request, collected: Collected): Entry[] {
  const given = headers.findLast((header) => isNamed(header, "content-type"));
  const { steps, implied, needed } = body ? bodySteps(body, given && plainText(given[1]), span, collected) : NO_BODY;
  const spare = given && (needed || (implied && plainText(given[1]) === implied)) ? given : undefined;
  const kept = headers.filter((header) => header !== spare && !isNamed(header, "content-length"));
  if (needed) kept.push(["Content-Type", needed]);
  return [...headerSteps(kept, collected, alone), ...steps, step`Request ${method} ${collected.inQuery(url)}`];
}

function headerSteps(headers: readonly Pair[], collected: Collected, alone = false): Entry[] {
  const groups = new Map<unknown, Pair[]>();
  for (const [name, value] of headers) {
    const key = plainText(name)?.toLowerCase() ?? name;
    groups.set(key, [...(groups.get(key) ?? []), [name, value]]);
  }
  return [...groups].map(([key, group]) => {
    const [name = "", value = ""] = group[0] ?? [];
    if (group.length > 1)
      return tableStep(
        "With headers",
        group.map((header) => [header[0], collected.inHeader(...header)]),
      );
    const [start, ...rest] = key === "authorization" && !alone ? partsOf(value) : [];
    const token = typeof start === "string" && /^Bearer (?!\s)/.test(start) ? partsOf([start.slice(7), rest]) : [];
    return token.length
      ? step`Use bearer token ${collected.credential("api_token", token)}`
      : step`With header ${name}: ${collected.inHeader(name, value)}`;
  });
}

interface BodySteps {
  steps: Entry[];
  /** The content type that the steps send by themselves. */
  implied?: string;
  /** The content type that must be sent in place of the request's own. */
  needed?: string;
}

const NO_BODY: BodySteps = { steps: [] };

function bodySteps(body: RequestBody, type: string | undefined, span: Span, collected: Collected): BodySteps {
  if (body.kind === "file") return { steps: [step`With body from file ${body.file.path}`] };
  if (body.kind === "multipart") return multipartSteps(body.parts, type, span, collected);
  if (body.kind === "graphql") return { steps: graphqlSteps(body), implied: "application/json" };
  if (body.kind === "form") {
    const steps = body.fields.map(([name, value]) => step`With form field ${name}: ${collected.inField(name, value)}`);
    return { steps, implied: FORM };
  }
  if (/json/i.test(type ?? "") && !body.verbatim && isJson(body.text))
    return { steps: [blockStep("With JSON body", collected.inJson(body.text))], implied: "application/json" };
  const text = type === FORM ? collected.inForm(body.text) : body.text;
  const long = isJson(text) || partsOf(text).some((part) => typeof part === "string" && /["\n]/.test(part));
  return { steps: [long ? blockStep("With body", text) : step`With body ${text}`] };
}

/** Whether it is a JSON object or list once its values are filled in. */
export function isJson(text: Text): boolean {
  const sample = partsOf(text)
    .map((part) => (typeof part === "string" ? part : "1"))
    .join("");
  try {
    return /^\s*[[{]/.test(sample) && tryJson(sample) !== undefined;
  } catch {
    // It is nested past the limit, and can still be sent as text.
    return false;
  }
}

function graphqlSteps({ query, variables, operation }: Extract<RequestBody, { kind: "graphql" }>): Entry[] {
  const plain = plainText(query);
  if (plain !== undefined && isTypable(plain) && operation === undefined && (!variables || isJson(variables))) {
    const first = blockStep("With GraphQL query", unevaluated(plain));
    return variables ? [first, blockStep("With GraphQL variables", variables)] : [first];
  }
  const inString = partsOf(query).map((part) => (typeof part === "string" ? quote(part).slice(1, -1) : part));
  const name = operation === undefined ? "" : `,"operationName":${quote(operation)}`;
  return [
    blockStep("With JSON body", [
      '{"query":"',
      inString,
      '"',
      name,
      variables ? [',"variables":', variables] : "",
      "}",
    ]),
  ];
}

function multipartSteps(
  parts: readonly FormPart[],
  type: string | undefined,
  span: Span,
  collected: Collected,
): BodySteps {
  const own = /^multipart\//i.test(type ?? "") ? type : undefined;
  const special = parts.filter(({ file, type, fileName }) =>
    file
      ? (type ?? contentTypeOf(file.path)) !== contentTypeOf(file.path) ||
        (fileName ?? basename(file.path)) !== basename(file.path)
      : type !== undefined || fileName !== undefined,
  );
  if (special.length && parts.every(({ file }) => !file || file.text() !== undefined)) return spelledOut(parts, own);
  const todos = special.map(({ name }) =>
    todo(`The form's part ${quote(plainText(name) ?? "")} needs a content type or file name of its own`, span),
  );
  const steps = parts.map(({ name, value = "", file }) =>
    file ? step`With file ${name}: ${file.path}` : step`With form field ${name}: ${collected.inField(name, value)}`,
  );
  return { steps: [...todos, ...steps], needed: own ?? "multipart/form-data" };
}

/** The form steps cannot give a part its own type or file name, so such a form is written out. */
function spelledOut(parts: readonly FormPart[], type = "multipart/form-data"): BodySteps {
  const given = /boundary="?([^";]+)/i.exec(type)?.[1];
  const boundary = given ?? "form-part-5f0c1e7a";
  const quoted = (name: Text): Text => [
    '"',
    partsOf(name).map((part) => (typeof part === "string" ? part.replace(/["\r\n]/g, encodeURIComponent) : part)),
    '"',
  ];
  const text = parts.map(
    ({ name, value = "", file, type = file && contentTypeOf(file.path), fileName = file && basename(file.path) }) => [
      `--${boundary}\r\nContent-Disposition: form-data; name=`,
      quoted(name),
      fileName === undefined ? "" : ["; filename=", quoted(fileName)],
      type ? `\r\nContent-Type: ${type}` : "",
      "\r\n\r\n",
      file ? call(`file:${file.path}`) : value,
      "\r\n",
    ],
  );
  return {
    steps: [blockStep("With body", [text, `--${boundary}--\r\n`])],
    needed: given ? type : `${type}; boundary=${boundary}`,
  };
}
