import { formEncode } from "../../../base/encodings.js";
import type { Span } from "../../../base/problems/problem.js";
import { quote } from "../../../base/words.js";
import type { Attachments } from "../attachments.js";
import type { FormPart, RequestBody } from "../request.js";
import { call, partsOf, type Text } from "../text.js";
import type { Option } from "./options.js";
import { shownWord, wordText } from "./words.js";

/** What the conversion of one command works with. */
export interface Context {
  span: Span;
  attachments: Attachments;
  /** What the command reads as standard input. */
  input?: string;
  /** Notes something that cannot be converted. */
  fault(what: string): void;
}

const NO_INPUT = "The command reads its body from standard input";

/** What `-d`, `--json` and their kin send, joined as curl joins it. */
export function dataBody(
  options: readonly Option[],
  context: Context,
): Extract<RequestBody, { kind: "text" | "file" }> | undefined {
  const data = options.filter(([name]) => /^(data|json)/.test(name));
  const [name, value = ""] = data[0] ?? [];
  if (!name) return undefined;
  if (
    data.length === 1 &&
    /^(data-binary|json)$/.test(name) &&
    /^@(?!-$)/.test(value) &&
    !options.some(([each]) => each === "get")
  )
    return { kind: "file", file: context.attachments.get(shownWord(value.slice(1)), context.span) };
  const text = data.map((option, at) => [at && option[0] !== "json" ? "&" : "", dataText(option, context)]);
  return { kind: "text", text, verbatim: partsOf(text).some((part) => typeof part !== "string") };
}

function dataText([name, value]: Option, context: Context): Text {
  if (name === "data-urlencode") return encodedField(value, context);
  if (name === "data-raw" || !value.startsWith("@")) return wordText(value);
  if (name === "data-binary" || name === "json") return contentOf(value.slice(1), context);
  // These leave out the file's line ends, which no step does, so the text goes into the spec.
  const content = value === "@-" ? context.input : context.attachments.read(shownWord(value.slice(1)));
  if (content === undefined)
    context.fault(value === "@-" ? NO_INPUT : `The body is in ${shownWord(value.slice(1))}, which could not be read`);
  return wordText(content?.replace(/[\r\n]/g, "") ?? "");
}

function contentOf(path: string, context: Context): Text {
  if (path !== "-") return call(`file:${context.attachments.get(shownWord(path), context.span).path}`);
  if (context.input === undefined) context.fault(NO_INPUT);
  return wordText(context.input ?? "");
}

/** `text`, `=text`, `name=text`, `@file` or `name@file`. */
export function encodedField(value: string, context: Context): Text {
  const [, name = "", sign, rest = value] = /^([^=]*)(=)(.*)$/s.exec(value) ?? /^([^@]*)(@)(.*)$/s.exec(value) ?? [];
  const encoded = partsOf(sign === "@" ? contentOf(rest, context) : wordText(rest)).map((part) =>
    typeof part === "string" ? formEncode(part) : call("urlencode:", part),
  );
  return [name && wordText(`${name}=`), encoded];
}

/** What `-F` and `--form-string` send. */
export function formBody(options: readonly Option[], context: Context): RequestBody | undefined {
  const parts = options
    .filter(([name]) => name.startsWith("form"))
    .map(([flag, field]): FormPart => {
      const [name = "", content] = field.split(/=(.*)/s);
      if (content === undefined) context.fault("A field of the form has no = after its name");
      return flag === "form"
        ? formPart(name, content ?? "", context)
        : { name: wordText(name), value: wordText(content ?? "") };
    });
  return parts.length ? { kind: "multipart", parts } : undefined;
}

function formPart(name: string, content: string, context: Context): FormPart {
  const sign = /^[@<]?/.exec(content)?.[0] ?? "";
  const [first = "", ...settings] =
    content.slice(sign.length).match(/(?:^|;)\s*(?:\w+=)?(?:"(?:[^"\\]|\\.)*"|[^;]*)/gs) ?? [];
  const unquoted = (text: string): string =>
    /^".*"$/s.test(text.trim())
      ? text
          .trim()
          .slice(1, -1)
          .replace(/\\(["\\])/g, "$1")
      : text.trim();
  const part: FormPart = { name: wordText(name) };
  if (sign === "@") part.file = context.attachments.get(shownWord(unquoted(first)), context.span);
  else part.value = sign ? contentOf(unquoted(first), context) : wordText(unquoted(first));
  for (const setting of settings) {
    const [key, value = ""] = shownWord(setting.slice(1)).trim().split(/=(.*)/s);
    if (key === "type") part.type = value;
    else if (key === "filename") part.fileName = unquoted(value);
    else if (key === "charset" && part.type) part.type += setting;
    else if (key) context.fault(`What follows the ; in the form's field ${quote(shownWord(name))} was not converted`);
  }
  return part;
}

/** A form that a browser copied as raw text, as fields. It is left as it is unless the fields give the same bytes. */
export function copiedForm(text: string, type: string): RequestBody | undefined {
  const [, boundary] = /^multipart\/form-data; ?boundary=([^";]+)$/i.exec(type) ?? [];
  const [before, ...pieces] = `\r\n${text}`.split(`\r\n--${boundary}`);
  if (!boundary || before || pieces.pop() !== "--\r\n" || !pieces.length) return undefined;
  const parts: FormPart[] = [];
  for (const piece of pieces) {
    const [, name, value] = /^\r\nContent-Disposition: form-data; name="([^"\r\n]*)"\r\n\r\n(.*)$/s.exec(piece) ?? [];
    if (name === undefined) return undefined;
    parts.push({ name, value });
  }
  return { kind: "multipart", parts };
}
