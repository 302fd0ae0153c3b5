import { limits } from "../base/problems/limits.js";
import { isCredentialHeader, type Secrets } from "../base/secrets/secrets.js";
import { type Header, headerValue } from "./headers.js";
import type { RequestDraft } from "./request.js";
import { decodeBody, type Response } from "./response.js";

const SESSION_COOKIE = /sess|sid$|auth|login|remember/i;

/** Takes in the secrets of a request, before anything can go wrong with it. */
export function learnFromRequest(url: string, draft: RequestDraft, secrets: Secrets): void {
  secrets.notePieces(url);
  if (/[=@]/.test(url)) secrets.learn(url, "request");
  const { content, type } = draft.body ?? {};
  // A body of no stated type goes as a form, unless it is JSON.
  if (typeof content === "string" && !type && !/^\s*[[{<]/.test(content)) secrets.notePieces(content);
  if (Buffer.isBuffer(content)) learnFromBytes(content, type, secrets);
  for (const text of [content, draft.graphql?.query, draft.graphql?.variables]) {
    if (typeof text !== "string") continue;
    if (text.length <= limits.reportedBody) secrets.learn(text, "request");
    else secrets.learnLater(text.length, () => text);
  }
  for (const [name, value] of draft.cookies) learnFromCookie(`${name}=${value}`, secrets);
  for (const fields of [draft.query, draft.form])
    for (const [name, value] of fields) if (typeof value === "string") learnFromField(name, value, secrets);
}

export function learnFromRequestHeaders(headers: readonly Header[], secrets: Secrets): void {
  for (const { 0: name, 1: value } of headers) {
    if (/authorization$/i.test(name)) secrets.note("token", value.replace(/^\w+ +/, ""));
    else if (isCredentialHeader(name)) for (const pair of value.split(";")) learnFromCookie(pair, secrets);
    else learnFromField(name, value, secrets);
  }
}

/** Takes in the secrets of a response and of the redirects before it, whether or not a step will save them. */
export function learnFromResponse(response: Response, secrets: Secrets): void {
  for (const redirect of response.redirects) learnFromResponse(redirect, secrets);
  for (const line of response.cookieLines) learnFromCookie(line.split(";", 1)[0] ?? "", secrets);
  for (const { 0: name, 1: value } of response.headers) {
    if (secrets.hides(name)) secrets.learnValue(value);
    else if (value.includes("/") && /[=@]/.test(value)) secrets.learn(value);
  }
  learnFromBytes(response.bytes, headerValue(response.headers, "content-type"), secrets, response);
}

function learnFromField(name: string, value: string, secrets: Secrets): void {
  secrets.note(name, value);
  // It may hold JSON, or an address to come back to.
  if (/[:=<]/.test(value)) secrets.learn(value, "request");
}

function learnFromCookie(pair: string, secrets: Secrets): void {
  const at = pair.indexOf("=");
  const name = pair.slice(0, Math.max(0, at)).trim();
  if (secrets.hides(name) || SESSION_COOKIE.test(name)) secrets.learnValue(pair.slice(at + 1).trim());
}

/** A `response` keeps its text for the checks. */
function learnFromBytes(bytes: Buffer, type: string | undefined, secrets: Secrets, response?: Response): void {
  if (!bytes.length || /^(image\/(?!svg)|audio|video|font)/i.test(type ?? "")) return;
  if (bytes.length <= limits.reportedBody)
    secrets.learn(response && !response.kind ? response.text : decodeBody(bytes, type));
  else secrets.learnLater(bytes.length, () => decodeBody(bytes.subarray(0, limits.responseSize), type));
}
