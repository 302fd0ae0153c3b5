import { childPath, memberOf } from "../../base/data/json.js";
import type { Found } from "../../base/paths/found.js";
import { matchText } from "../../base/paths/match.js";
import type { Response } from "../../http/response.js";
import type { Check, CheckContext, Doubt } from "./check.js";

/** The responses whose XML has been looked at. */
const seen = new WeakSet<Response>();
const LITERAL_XML = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE[^>]*>/gs;

/** Why a pass proves little, for a reason that lies in the subject and not in the check. */
export function subjectDoubt(found: Found, check: Check, context: CheckContext): Doubt | undefined {
  const { phrase } = context.subject;
  if (phrase === "value <value>") return literalDoubt(found, context);
  const response = context.scenario.http.last;
  if (response?.kind === "message" && response.text === "[]") return emptyStreamDoubt(found, check, phrase);
  if (response?.kind === "message" && /^(does not|is not)/.test(check.phrase) && /^(body|regex)/.test(phrase))
    return errorEventDoubt(response);
  return response && phrase === "xpath <path>" ? ampersandDoubt(response) : undefined;
}

/** `Assert value "total"` checks five letters. */
function literalDoubt({ matches: [match] }: Found, { scenario, written }: CheckContext): Doubt | undefined {
  const text = match ? matchText(match) : "";
  if (text.length > 100 || !scenario.log.span?.text.includes(`value "${text}"`)) return undefined;
  const named = scenario.values.get(text) ?? scenario.values.get(text.replace(/[.[].*/, ""));
  let meant: string;
  if (named && named.source !== "os" && named.text !== text) meant = `value "\${${text}}"`;
  else if (/^\$(\.[\p{L}_.]|\[)/u.test(text)) meant = `jsonpath "${text}"`;
  else if (memberOf(scenario.http.last?.content.tryJson(), text) !== undefined)
    meant = `jsonpath "${childPath("$", text)}"`;
  else return undefined;
  return {
    message: `This step checks the plain text ${text}, which never changes`,
    hint: `In place of ${written().subject}, write: ${meant}`,
  };
}

function emptyStreamDoubt({ label }: Found, check: Check, subject: string): Doubt | undefined {
  // A path such as $[0] asks whether there are messages at all.
  const looksInside = /^(body|regex)/.test(subject) || (subject === "jsonpath <path>" && /[a-z]/i.test(label));
  if (!looksInside || !check.phrase.startsWith("does not ")) return undefined;
  return {
    message: "No message came, so this check had nothing to look at",
    hint: "Check the request that opened the connection. If no message should come, write: * Assert body is empty",
  };
}

/** An event's name is not in its body. */
function errorEventDoubt(response: Response): Doubt | undefined {
  if (response.header("event") !== "error" || !response.text.startsWith("[")) return undefined;
  return {
    message: "One of the messages came as the event error, and this check does not look at events' names",
    hint: 'To forbid that event, write: * Assert header "event" does not exist\nIf it is expected, take it first with: * Receive message where header "event" is "error"',
  };
}

/** Our parser takes a bare &, but most others refuse the document. */
function ampersandDoubt(response: Response): Doubt | undefined {
  const { content } = response;
  if (seen.has(response) || content.looksLikeHtml()) return undefined;
  seen.add(response);
  if (!content.text.includes("&") || !/&(?![#\p{L}_][\p{L}\d_.:-]*;)/u.test(content.text.replace(LITERAL_XML, "")))
    return undefined;
  return {
    message: "The body is not well-formed XML: it has an & that is not written as &amp;",
    hint: "This is a fault of the server, and most programs will refuse the body.",
  };
}
