import { type Json, jsonText } from "../../base/data/json.js";
import { parseJson } from "../../base/data/parse-json.js";
import { Content } from "../../base/paths/content.js";
import { Mismatch } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { showSize } from "../../base/words.js";
import type { Response } from "../../http/response.js";
import { isBinary } from "../../steps/checks/counts.js";
import { changedText, jsonParts } from "./json-parts.js";
import { type ChangeablePart, partOf } from "./parts.js";

/** XML is written and read again for each change, which JSON is spared. */
const MAX_XML = limits.auditedBody / 50;

/** A copy of a body, which its parts change in place. */
export interface BodyCopy {
  parts: ChangeablePart[];
  /** The body as it is now. */
  content(): Content;
  /** Why it has no parts. */
  passedOver?: string;
}

export async function copyBody(response: Response): Promise<BodyCopy> {
  const { content, bytes } = response;
  const { mediaType } = content;
  const none = (passedOver?: string): BodyCopy => ({ parts: [], content: () => content, passedOver });
  const tooLarge = (most: number): BodyCopy => none(`is larger than ${showSize(most)}`);
  if (!bytes.length) return none();
  if (bytes.length > limits.auditedBody) return tooLarge(limits.auditedBody);
  const data = content.lines() ?? content.tryJson();
  if (data !== undefined) {
    const holder: [Json] = [parseJson(content.lines() ? jsonText(data) : content.text, "The body")];
    let write: ((value: Json) => string) | undefined;
    const text = (value: Json): string => {
      write ??= writerFor(content, data);
      return write(value);
    };
    return { parts: jsonParts(holder), content: () => new Content(() => text(holder[0]), mediaType, holder[0]) };
  }
  if (isBinary(mediaType, content.text)) return none("is binary");
  if (mediaType !== "text/html" && /^\s*</.test(content.text)) {
    if (bytes.length > MAX_XML) return tooLarge(MAX_XML);
    const { xmlParts, xmlText } = await import("./xml-parts.js");
    try {
      const document = await new Content(content.text).markup("xml");
      return { parts: xmlParts(document), content: () => new Content(xmlText(document), mediaType) };
    } catch (error) {
      // Text that only starts like XML is text.
      if (!(error instanceof Mismatch)) throw error;
    }
  }
  let { text } = content;
  const whole: ChangeablePart = {
    part: partOf("body", "body", [], [text], ["changes", "is empty"]),
    values: [text],
    change(change) {
      text = change === "changes" ? changedText(content.text) : "";
      return () => {
        text = content.text;
      };
    },
  };
  return { parts: [whole], content: () => new Content(text, mediaType) };
}

/** Writes JSON with the server's own spacing, where that is a usual one, so that checks of its text still hold. */
function writerFor(content: Content, data: Json): (value: Json) => string {
  const spaced = (value: Json): string =>
    jsonText(value).replace(/"(?:[^"\\]|\\.)*"|[,:]/g, (token) => (token[0] === '"' ? token : `${token} `));
  const lines = (value: Json): string =>
    (Array.isArray(value) ? value : [value]).map((item) => jsonText(item)).join("\n");
  const writers = [jsonText, spaced, (value: Json) => jsonText(value, 2), (value: Json) => jsonText(value, 4)];
  const trimmed = content.text.trimEnd();
  const write = content.lines() ? lines : (writers.find((each) => each(data) === trimmed) ?? jsonText);
  return (value) => write(value) + content.text.slice(trimmed.length);
}

/** What stands in place of a response's status or headers. */
export type ChangedHead = { [Name in "status" | "headers"]?: () => Response[Name] };

/** The same response but for its body and `head`. Its bytes are made only if a check reads them. */
export function withBody(response: Response, content: Content, head: ChangedHead = {}): Response {
  return new Proxy(response, {
    get(target, name, proxy) {
      if (name === "content") return content;
      if (name === "bytes") return Buffer.from(content.text);
      const changed = name === "status" || name === "headers" ? head[name] : undefined;
      return changed ? changed() : Reflect.get(target, name, proxy);
    },
  });
}
