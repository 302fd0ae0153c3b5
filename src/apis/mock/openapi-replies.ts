import { jsonText, textOf } from "../../base/data/json.js";
import { messageOf } from "../../base/problems/failure.js";
import { checkedHeader, type Header, headerValue, mediaTypeOf } from "../../http/headers.js";
import type { SentRequest } from "../../http/request.js";
import { Locator } from "../openapi/locate.js";
import type { Media, OpenApi, Operation } from "../openapi/model.js";
import { Sampler } from "../openapi/sample.js";
import { declaredFor, isJsonType } from "../openapi/violations.js";
import { type Reply, textReply } from "./answers.js";
import type { DefaultReply } from "./mock.js";

/** Replies from an OpenAPI file: its example if there is one, and else a value that fits its schema. */
export function repliesFrom(api: OpenApi, file: string): DefaultReply {
  const locator = new Locator(api.operations);
  const sampler = new Sampler(api, "response");
  const refusal = (status: number, error: string): Reply => textReply(status, JSON.stringify({ error }));
  return (request, status) => {
    const operation = locator.lookalike(request);
    const asked = `${request.method} ${request.address.target.split("?", 1)[0]}`;
    if (!operation) return status ? textReply(status, "") : refusal(404, `${file} has no operation for ${asked}`);
    try {
      return replyFor(operation, status ?? usualStatus(operation), request, sampler);
    } catch (error) {
      return refusal(500, `No answer to ${asked} can be made from ${file}: ${messageOf(error)}`);
    }
  };
}

/** The lowest that is declared, which is a success if there is one. */
function usualStatus({ responses }: Operation): number {
  const statuses = responses.map(({ status }) => Number(status.replace("XX", "00"))).filter((status) => status >= 200);
  const lowest = Math.min(...statuses);
  return lowest < 400 || (statuses.length && !responses.some(({ status }) => status === "default")) ? lowest : 200;
}

function replyFor(operation: Operation, status: number, request: SentRequest, sampler: Sampler): Reply {
  const { headers: declared = [], content = [] } = declaredFor(operation, status) ?? {};
  const headers = declared
    // The server works these out, and a made-up one would garble the body.
    .filter(({ name }) => !/^(content-(type|length|encoding)|transfer-encoding|connection)$/i.test(name))
    .map((header): Header => checkedHeader(header.name, [sampler.value(header).value].flat().map(textOf).join(",")));
  const accepted = (headerValue(request.headers, "accept") ?? "").split(",").map(mediaTypeOf);
  const media =
    content.find(({ type }) => !type.includes("*") && accepted.includes(mediaTypeOf(type))) ??
    content.find(({ type }) => isJsonType(type)) ??
    content[0];
  if (!media) return { status, headers, body: "" };
  const type = !media.type.includes("*")
    ? media.type
    : media.type.startsWith("text/")
      ? "text/plain"
      : "application/json";
  return { status, headers: [["Content-Type", type], ...headers], body: bodyFor(media, type, sampler) };
}

function bodyFor(media: Media, type: string, sampler: Sampler): string {
  const { schema, example } = media;
  if (isJsonType(type)) return jsonText(sampler.value(media, {}).value);
  if (typeof example === "string") return example;
  return schema && /[/+]xml$/.test(mediaTypeOf(type)) ? sampler.xml(schema) : textOf(sampler.value(media).value);
}
