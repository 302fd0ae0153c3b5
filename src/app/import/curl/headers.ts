import { isNamed, type Pair } from "../request.js";
import type { Context } from "./body.js";
import { allOf, lastOf, type Option } from "./options.js";
import { shownWord, wordText } from "./words.js";

/** The headers that a command asks for. Those of `-H` win over what other flags imply, and over `type`. */
export function readHeaders(options: readonly Option[], type: string | undefined, context: Context): Pair[] {
  const own: Pair[] = [];
  const removed: string[] = [];
  for (const line of allOf(options, "header").flatMap((value) => linesOf(value, context))) {
    const [, name, sign, value = ""] = /^([^:;]+)(:|;\s*$)\s*(.*)$/s.exec(line) ?? [];
    if (!name) {
      if (line.trim()) context.fault("A header has no name, or no colon after its name");
    } else if (value || sign !== ":") own.push([wordText(name), wordText(value, asSent)]);
    else removed.push(name.toLowerCase());
  }
  const [range, bearer] = [lastOf(options, "range"), lastOf(options, "oauth2-bearer")];
  const json = lastOf(options, "json") === undefined ? undefined : "application/json";
  const implied = {
    Authorization: bearer && `Bearer ${bearer}`,
    "User-Agent": lastOf(options, "user-agent"),
    Referer: lastOf(options, "referer")?.replace(/;auto$/, ""),
    Range: range && `bytes=${range}`,
    Cookie: allOf(options, "cookie")
      .filter((value) => value.includes("="))
      .join(";"),
    Accept: json,
    "Accept-Encoding": lastOf(options, "compressed") === undefined ? undefined : "deflate, gzip, br",
    "Content-Type": json ?? type,
  };
  if (implied["User-Agent"] === "") removed.push("user-agent");
  const isOwn = (name: string): boolean => own.some((header) => isNamed(header, name));
  for (const name of removed) {
    if (!isOwn(name) && (/^(accept|user-agent|host)$/.test(name) || (name === "content-type" && type)))
      context.fault(`The command leaves out the header ${name}, which specrun always sends`);
  }
  const added = Object.entries(implied).flatMap(([name, value]): Pair[] =>
    value && !isOwn(name.toLowerCase()) && !removed.includes(name.toLowerCase())
      ? [[name, wordText(value, asSent)]]
      : [],
  );
  return [...own, ...added];
}

function linesOf(value: string, { attachments, fault }: Context): string[] {
  if (!value.startsWith("@")) return [value];
  const text = attachments.read(shownWord(value.slice(1)));
  if (text === undefined) fault(`Headers are in ${shownWord(value.slice(1))}, which could not be read`);
  return text?.split(/\r?\n/) ?? [];
}

/** curl sends UTF-8, and specrun sends Latin-1 where that is enough. */
function asSent(value: string): string {
  return /[\u0100-\uffff]/.test(value) ? value : Buffer.from(value).toString("latin1");
}
