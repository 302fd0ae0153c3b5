import { DOMParser, type Document, type Element, type Node, XMLSerializer } from "@xmldom/xmldom";
import { Failure, Mismatch } from "../problems/failure.js";
import { limits } from "../problems/limits.js";
import { tooDeep } from "./parse-json.js";

const [ELEMENT, TEXT, CDATA, INSTRUCTION] = [1, 3, 4, 7];
const MARKUP = /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<!ENTITY|<(\/?)[^\s<>!?](?:[^<>"']|"[^"<]*"|'[^'<]*')*>/gs;

export function parseXml(text: string, what: string): Document {
  checkLimits(text, what);
  // Prefixes are ignored, so a piece cut out of a document needs no declarations.
  const prefixes = new Set<string>();
  for (const [, prefix = ""] of text.matchAll(/[<\s](?!xml)([a-z_][\w.-]{0,63}):[a-z_]/gi)) prefixes.add(prefix);
  // XHTML's document type brings the entities of HTML, such as &nbsp;.
  const xhtml = /<!DOCTYPE html/i.test(text.slice(0, 512));
  let fault: string | undefined;
  try {
    const document = new DOMParser({
      locator: false,
      xmlns: Object.fromEntries([...prefixes].map((prefix) => [prefix, `urn:undeclared:${prefix}`])),
      // XML 1.0 changes only CR. The default follows 1.1, which also changes U+0085 and U+2028.
      normalizeLineEndings: (source) => source.replace(/\r\n?/g, "\n"),
      onError: (_, message) => {
        if (message.includes("replacement character")) return;
        // What follows a colon or quote is a piece of the document, which could be part of a secret.
        fault ??= message.split(/[:"'\n]/)[0]?.trim();
        throw new Error(message);
      },
    }).parseFromString(text.trim(), xhtml ? "application/xhtml+xml" : "text/xml");
    // The parser keeps the XML declaration, and the space after it, as nodes.
    for (const node of childrenOf(document)) {
      if (node.nodeType === TEXT || (node.nodeType === INSTRUCTION && node.nodeName === "xml"))
        document.removeChild(node);
    }
    if (text.includes("<![CDATA[")) joinTexts(document, document);
    return document;
  } catch {
    throw new Mismatch(
      `${what} is not valid XML: ${text.trim() ? (fault ?? "it is not well formed") : "it is empty"}`,
      {
        hint: "Every tag must be closed, inside one root element.",
      },
    );
  }
}

/** To XPath, CDATA and the text around it are one text node. */
function joinTexts(parent: Node, document: Document): void {
  const isText = (node: Node | null): node is Node => node?.nodeType === TEXT || node?.nodeType === CDATA;
  for (const child of childrenOf(parent)) {
    const before = child.previousSibling;
    if (isElement(child)) joinTexts(child, document);
    else if (isText(child) && isText(before)) {
      parent.replaceChild(document.createTextNode(`${before.nodeValue}${child.nodeValue}`), child);
      parent.removeChild(before);
    }
  }
}

function checkLimits(text: string, what: string): void {
  let depth = 0;
  for (const [tag, closing] of text.matchAll(MARKUP)) {
    if (tag === "<!ENTITY") {
      throw new Failure(`${what} declares XML entities, and the limit on those is none`, {
        hint: "Entities can multiply without end or read files, so they are never expanded.",
      });
    }
    if (closing) depth--;
    else if (closing === "" && !tag.endsWith("/>") && ++depth > limits.bodyNesting) throw tooDeep(what);
  }
}

export function isElement(node: Node): node is Element {
  return node.nodeType === ELEMENT;
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function xmlText(node: Node): string {
  return new XMLSerializer().serializeToString(node);
}

/** An element, one part a line, in a form that ignores namespaces, attribute order and indentation. */
export function canonicalXml(element: Element, margin = ""): string {
  const attributes = [...element.attributes]
    .filter((attribute) => !/^xmlns(:|$)/.test(attribute.name))
    .map((attribute) => ` ${attribute.localName ?? attribute.name}=${JSON.stringify(attribute.value)}`)
    .sort();
  const lines = [`${margin}<${element.localName}${attributes.join("")}>`];
  let text = "";
  const endText = (): void => {
    if (text.trim()) lines.push(`${margin}  ${JSON.stringify(text.trim())}`);
    text = "";
  };
  for (const child of childrenOf(element)) {
    if (child.nodeType === TEXT || child.nodeType === CDATA) text += child.nodeValue;
    if (!isElement(child)) continue;
    endText();
    lines.push(canonicalXml(child, `${margin}  `));
  }
  endText();
  return [...lines, `${margin}</${element.localName}>`].join("\n");
}
