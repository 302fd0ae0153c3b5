import { isObject, type Json, memberOf, textOf } from "../../../base/data/json.js";
import { percentEncode } from "../../../base/encodings.js";
import type { Collected } from "../collected.js";
import type { Text } from "../text.js";
import { isEnabled, listAt, pairsIn, textAt } from "./collection.js";
import type { Variables } from "./variables.js";

const ORIGIN = /^https?:\/\/[^/?#{}@]+(?=[/?#]|$)/i;

/** A request's URL as one text, with its `{{variables}}` still in it. Postman goes by the parts, and not by `raw`. */
export function urlTemplate(request: Json | undefined): string {
  const url = isObject(request) ? request.url : request;
  if (!isObject(url)) return textOf(url ?? "").trim();
  const joined = (name: string, separator: string): string =>
    [url[name] ?? []]
      .flat()
      .map((piece) => textAt(piece, "value") ?? textOf(piece ?? ""))
      .join(separator);
  if (!joined("host", ".") && !joined("path", "/")) return withPathValues(textAt(url, "raw")?.trim() ?? "", url);
  const [protocol, port, user] = [textAt(url, "protocol"), textAt(url, "port"), textAt(url.auth, "user")];
  const query = listAt(url, "query")
    .filter(isEnabled)
    .map((entry) => queryField(textAt(entry, "key") ?? "", textAt(entry, "value")));
  return [
    protocol && `${protocol.replace("://", "")}://`,
    user && `${user}:${textAt(url.auth, "password") ?? ""}@`,
    joined("host", "."),
    port && `:${port}`,
    memberOf(url, "path") &&
      withPathValues(`/${typeof url.path === "string" ? url.path.replace(/^\//, "") : joined("path", "/")}`, url),
    query.length && `?${query.join("&")}`,
  ]
    .filter(Boolean)
    .join("");
}

function withPathValues(path: string, url: Json): string {
  const values = new Map(pairsIn(listAt(url, "variable")));
  return path.replace(/(?<=\/):([^/.?#]+)/g, (whole, key: string) => values.get(key) || whole);
}

export function queryField(key: string, value: string | undefined): string {
  return (
    key.replace(/[&#=]/g, percentEncode) + (value === undefined ? "" : `=${value.replace(/[&#]/g, percentEncode)}`)
  );
}

/** What a URL starts with, if that is a variable or a plain origin. */
export function startOfUrl(template: string): string | undefined {
  return (/^\{\{[^{}]+\}\}(?=[/?#]|$)/.exec(template) ?? ORIGIN.exec(template))?.[0];
}

/** The URL as Postman sends it. Spaces and letters beyond ASCII are escaped when the spec runs. */
export function urlText(template: string, variables: Variables, collected: Collected, encode: boolean): Text {
  const whole = /^([a-z][a-z\d+.-]*:\/\/|\{\{)/i.test(variables.starting(template)) ? template : `http://${template}`;
  const [origin = ""] = ORIGIN.exec(whole) ?? [];
  const [path = "", query] = (whole.slice(origin.length).split("#", 1)[0] ?? "").split(/\?(.*)/s);
  const escaping = (pattern: RegExp) => (text: string) => (encode ? text.replace(pattern, percentEncode) : text);
  return [
    origin && collected.origin(origin),
    variables.text(origin ? path || "/" : path, escaping(/["<>`{}]/g)),
    query === undefined ? "" : ["?", variables.text(query, escaping(/["'<>]/g))],
  ];
}
