import { type Json, memberOf, textOf } from "../../../base/data/json.js";
import type { Span } from "../../../base/problems/problem.js";
import { quote } from "../../../base/words.js";
import type { Attachments } from "../attachments.js";
import { type FormPart, isJson, type RequestBody } from "../request.js";
import { isEnabled, listAt, pairsIn, textAt } from "./collection.js";
import type { Variables } from "./variables.js";

/** What the conversion of one request works with. */
export interface Context {
  span: Span;
  variables: Variables;
  attachments: Attachments;
  /** Notes something that cannot be converted. */
  fault(what: string): void;
}

const TYPES = new Map([
  ["json", "application/json"],
  ["xml", "application/xml"],
  ["html", "text/html"],
  ["javascript", "application/javascript"],
]);

/** The content type that Postman gives a raw body whose request names none. */
export function rawType(body: Json | undefined): string {
  return TYPES.get(textAt(memberOf(memberOf(body, "options"), "raw"), "language") ?? "") ?? "text/plain";
}

export function readBody(body: Json | undefined, context: Context): RequestBody | undefined {
  if (!isEnabled(body)) return undefined;
  const { variables, attachments, span, fault } = context;
  const mode = textAt(body, "mode");
  if (mode === "raw") return rawBody(textAt(body, "raw") ?? "", rawType(body), variables);
  if (mode === "urlencoded") {
    if (typeof body.urlencoded === "string") return { kind: "form", fields: [...new URLSearchParams(body.urlencoded)] };
    const fields = pairsIn(listAt(body, mode)).map(
      ([key, value]) => [variables.text(key), variables.text(value)] as const,
    );
    return fields.length ? { kind: "form", fields } : undefined;
  }
  if (mode === "formdata") {
    const parts = listAt(body, mode)
      .filter(isEnabled)
      .flatMap((field) => formParts(field, context));
    return parts.length ? { kind: "multipart", parts } : undefined;
  }
  if (mode === "file") {
    const path = typeof body.file === "string" ? body.file : textAt(body.file, "src");
    if (path) return { kind: "file", file: attachments.get(variables.starting(path), span) };
    const content = textAt(body.file, "content");
    if (content) return { kind: "text", text: content };
    fault("No file is chosen for the body");
  } else if (mode === "graphql") {
    const [query, values] = [textAt(body.graphql, "query"), textAt(body.graphql, "variables")];
    if (query === undefined) return undefined;
    return {
      kind: "graphql",
      query: variables.text(query.replaceAll("\r\n", "\n")),
      variables: values?.trim() ? variables.text(values.replaceAll("\r\n", "\n")) : undefined,
      operation: textAt(body.graphql, "operationName"),
    };
  } else if (mode && mode !== "none") fault(`A body of the kind ${quote(mode)} was not converted`);
  return undefined;
}

function rawBody(raw: string, type: string, variables: Variables): RequestBody | undefined {
  if (!raw) return undefined;
  // Postman's editor ends lines with CR LF on Windows, and allows comments in JSON, which it does not send.
  const lines = raw.replaceAll("\r\n", "\n");
  const bare = lines.replace(
    /("[^"\\\n]*(?:\\.[^"\\\n]*)*")|\/\/.*|\/\*[\s\S]*?\*\//g,
    (_, string?: string) => string ?? "",
  );
  const json = [lines, ...(type === "application/json" ? [bare] : [])].find((each) =>
    isJson(each.replace(/\{\{[^{}]*\}\}/g, "1")),
  );
  // Postman escapes nothing, so a value that is escaped already must not be escaped again.
  const verbatim = (raw.match(/\{\{[^{}]*\}\}/g) ?? []).some((reference) =>
    variables.starting(reference).includes("\\"),
  );
  return { kind: "text", text: variables.text(json ?? raw), verbatim };
}

function formParts(field: Json, { variables, attachments, span, fault }: Context): FormPart[] {
  const key = textAt(field, "key") ?? "";
  const part = {
    name: variables.text(key),
    type: textAt(field, "contentType") || undefined,
    fileName: textAt(field, "fileName"),
  };
  if (textAt(field, "type") !== "file") return [{ ...part, value: variables.text(textAt(field, "value") ?? "") }];
  const paths = [memberOf(field, "src") ?? []].flat().filter(Boolean);
  if (!paths.length) fault(`No file is chosen for the form's field ${quote(key)}`);
  return paths.map((path) => ({ ...part, file: attachments.get(variables.starting(textOf(path)), span) }));
}
