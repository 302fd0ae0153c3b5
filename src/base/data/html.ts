import { DOMImplementation, type Document, type Node } from "@xmldom/xmldom";
import { type DefaultTreeAdapterTypes, defaultTreeAdapter, parse } from "parse5";
import { limits } from "../problems/limits.js";
import { tooDeep } from "./parse-json.js";

/** Reads HTML as a browser does, into the same kind of document as XML. */
export function parseHtml(text: string, what: string): Document {
  let depth = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      if (++depth > limits.bodyNesting) throw tooDeep(what);
    },
    onItemPop(): void {
      depth--;
    },
  };
  const document = new DOMImplementation().createDocument(null, "");
  const copy = (from: DefaultTreeAdapterTypes.ParentNode, to: Node): void => {
    for (const node of from.childNodes) {
      if (defaultTreeAdapter.isTextNode(node)) to.appendChild(document.createTextNode(node.value));
      else if (defaultTreeAdapter.isCommentNode(node)) to.appendChild(document.createComment(node.data));
      else if (defaultTreeAdapter.isElementNode(node)) {
        // HTML allows names that XML does not, such as @click. XPath could not name them anyway.
        const element = document.createElement(isXmlName(node.tagName) ? node.tagName : "unknown");
        for (const { name, value } of node.attrs) if (isXmlName(name)) element.setAttribute(name, value);
        copy("content" in node ? node.content : node, to.appendChild(element));
      }
    }
  };
  copy(parse(text, { treeAdapter, scriptingEnabled: false }), document);
  return document;
}

function isXmlName(name: string): boolean {
  return /^[a-z_][\w.-]*(:[a-z_][\w.-]*)?$/i.test(name);
}
