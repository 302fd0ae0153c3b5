import type { Element } from "@xmldom/xmldom";
import { isObject, type Json, jsonText, keysOf } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import { tryJson } from "../../../base/data/parse-json.js";
import { MASK } from "../../../base/secrets/secrets.js";
import { grouped, showSize } from "../../../base/words.js";
import { headerValue, mediaTypeOf } from "../../../http/headers.js";
import type { Message } from "../../../runner/results/result.js";
import type { ValueNode } from "../protocol.js";

const MAX_VALUES = 100_000;
/** A string, or a masked number, which has left the body no longer JSON. */
const STRING_OR_MASK = /"(?:[^"\\]|\\.)*"|[\w.+-]*(?:\*{8}[\w.+-]*)+/g;

/** Stands for one in a parsed body. */
export const MASKED_NUMBER = `${MASK} (a number)`;

/** A body as the view shows it. */
export type Body =
  | { format: "json"; tree: ValueNode; json: Json }
  | { format: "xml"; tree: ValueNode }
  | { format: "text"; note?: string };

class TooMany extends Error {}

export async function readBody({ body = "", headers, cut, size }: Message): Promise<Body> {
  if (cut) return { format: "text", note: `The body has ${showSize(size)}. Only its start is shown, as text.` };
  let values = 0;
  const counted = (node: ValueNode): ValueNode => {
    if (++values > MAX_VALUES) throw new TooMany();
    return node;
  };
  try {
    const json = jsonIn(body);
    if (json !== undefined) return { format: "json", json, tree: jsonTree("$", json, counted) };
    if (!body.trimStart().startsWith("<") || mediaTypeOf(headerValue(headers, "content-type")) === "text/html")
      return { format: "text" };
    const { parseXml } = await import("../../../base/data/xml.js");
    const { documentElement } = parseXml(body, "The body");
    return documentElement ? { format: "xml", tree: xmlTree(documentElement, counted) } : { format: "text" };
  } catch (error) {
    const note = `The body has more than ${grouped(MAX_VALUES)} values, so it is shown as text.`;
    return { format: "text", note: error instanceof TooMany ? note : undefined };
  }
}

/** Throws if it is nested too deeply. */
export function jsonIn(body: string): Json | undefined {
  const mended = (): string =>
    body.replace(STRING_OR_MASK, (text) => (text[0] === '"' ? text : JSON.stringify(MASKED_NUMBER)));
  const json = tryJson(body);
  return json === undefined && body.includes(MASK) ? tryJson(mended()) : json;
}

/** The nodes from the top down to the one that `at` leads to, or as far as it leads. */
export function nodesAlong(top: ValueNode, at: readonly number[]): ValueNode[] {
  const nodes = [top];
  for (const index of at) {
    const child = nodes.at(-1)?.children?.[index];
    if (!child) break;
    nodes.push(child);
  }
  return nodes;
}

function jsonTree(name: string, value: Json, counted: (node: ValueNode) => ValueNode): ValueNode {
  if (Array.isArray(value))
    return counted({ name, type: "array", children: value.map((item, at) => jsonTree(String(at), item, counted)) });
  if (isObject(value)) {
    const children = keysOf(value).map((key) => jsonTree(key, value[key] ?? null, counted));
    return counted({ name, type: "object", children });
  }
  if (value === MASKED_NUMBER) return counted({ name, type: "number", text: MASK });
  const type = typeof value === "string" ? "string" : isNumber(value) ? "number" : "literal";
  return counted({ name, type, text: jsonText(value) });
}

/** An attribute is a child whose name starts with @. Prefixes are left out, as paths ignore them. */
function xmlTree(element: Element, counted: (node: ValueNode) => ValueNode): ValueNode {
  const name = element.localName ?? element.nodeName;
  const attributes = [...element.attributes]
    .filter((attribute) => !/^xmlns(:|$)/.test(attribute.name))
    .map((each) => counted({ name: `@${each.localName ?? each.name}`, type: "string", text: each.value }));
  const elements = [...element.children].map((child) => xmlTree(child, counted));
  const children = [...attributes, ...elements];
  const text = elements.length ? undefined : (element.textContent ?? "");
  return counted({ name, type: "element", text, children: children.length ? children : undefined });
}
