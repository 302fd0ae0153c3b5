import { limits } from "../../base/problems/limits.js";
import { urlOf } from "../../http/address.js";
import { describeBody } from "../../http/body.js";
import { curlCommand } from "../../http/curl.js";
import { type Header, headerValue } from "../../http/headers.js";
import type { SentRequest } from "../../http/request.js";
import { decodeBody, type Response } from "../../http/response.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Exchange, Message } from "./result.js";

/** Kept beyond the limit until masking is done, so that a secret that the cut passes through is still found. */
export const MARGIN = 8 * 1024;

/** A record that holds on to no more than the start of each body. It is not masked yet. */
export function exchangeOf(
  request: SentRequest | undefined,
  response?: Response,
  size: number = limits.reportedBody,
): Exchange {
  const duration = response?.time ?? 0;
  const exchange: Exchange = { startedAt: Math.round(Date.now() - duration), duration: rounded(duration) };
  const kept = size + MARGIN;
  if (request) {
    const { method, address, headers, body } = request;
    const cut = body?.parts.some((part) => Buffer.isBuffer(part) && part.length > kept);
    exchange.request = {
      method,
      url: urlOf(address),
      ...messageOf(headers, body && describeBody(body, kept), body?.size ?? 0, cut),
    };
  }
  if (response?.kind === "message") exchange.kind = "received message";
  if (response?.kind === "request") exchange.kind = "received request";
  const answer = response?.kind === "request" ? response.answer : response;
  if (answer) {
    const { status, reason, headers, bytes } = answer;
    const cut = bytes.length > kept;
    const text = decodeBody(bytes.subarray(0, kept), request && headerValue(headers, "content-type"), cut);
    exchange.response = { status, reason, ...messageOf(headers, text, bytes.length, cut) };
  }
  return exchange;
}

/** Adds the command for the scenario's last request, unless its body is too long to report. */
export function withCurl(exchange: Exchange, { http, files, run }: Scenario): Exchange {
  const { lastRequest, lastClient } = http;
  const inMemory = lastRequest?.body?.parts.reduce((sum, part) => sum + (Buffer.isBuffer(part) ? part.length : 0), 0);
  if (exchange.kind || !lastRequest || !lastClient || (inMemory ?? 0) > limits.reportedBody) return exchange;
  // Quoting changes how a secret is spelt, so it waits until the redactor asks, when more secrets are known.
  const get = (): string => curlCommand(lastRequest, lastClient, files, run.secrets);
  return Object.defineProperty(exchange, "curl", { enumerable: true, get });
}

export function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 10) / 10;
}

function messageOf(headers: readonly Header[], text: string | undefined, size: number, cut = false): Message {
  const copied = headers.map(([name, value]): [string, string] => [name, value]);
  if (text?.slice(0, 1024).includes("\0")) return { headers: copied, body: "(binary data)", size };
  return { headers: copied, body: text || undefined, size, cut: cut || undefined };
}
