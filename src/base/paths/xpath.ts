import type { Document, Node } from "@xmldom/xmldom";
import xpathPackage from "xpath";
import { canonicalXml, childrenOf, isElement, parseXml, xmlText } from "../data/xml.js";
import { remembered } from "../once.js";
import { Failure, messageOf } from "../problems/failure.js";
import { withTimeLimit } from "../time-limit.js";
import type { Match, XmlMatch } from "./match.js";

interface NodeSet {
  nodes: Node[];
  size: number;
  members?: Set<Node>;
  add(node: Node): void;
  first(): Node | null;
  toArray(): Node[];
  stringForNode(node: Node): string;
}

/** The parts of the xpath package that its own types leave out. */
const xpath = xpathPackage as unknown as {
  parse(path: string): {
    evaluate(options: { node: Node }): NodeSet | { stringValue(): string; booleanValue(): boolean };
  };
  XNumber: new () => object;
  XBoolean: new () => object;
  XNodeSet: { new (): NodeSet; prototype: NodeSet };
  NodeTest: {
    nameTestAny: { matches(node: Node, context: unknown): boolean };
    nameSpaceMatches(prefix: string | null, context: unknown, node: Node): boolean;
  };
};

export type XmlQuery = (document: Document) => Match[];

/** XPath 1.0. It throws on a malformed path, whatever the document. */
export const compileXPath: (path: string) => XmlQuery = remembered((path) => {
  const guarded = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      if (error instanceof Failure) throw error;
      const why = messageOf(error);
      throw new Failure(`The path ${path || '""'} is malformed${why === "XPath parse error" ? "" : `: ${why}`}`, {
        hint: "XPath 1.0 paths look like /order/id, //item[1]/@price or count(//item).",
      });
    }
  };
  const parsed = guarded(() => {
    checkNames(path);
    return xpath.parse(path);
  });
  return (document) =>
    guarded(() =>
      withTimeLimit(`The path ${path}`, () => {
        const result = parsed.evaluate({ node: document });
        if (result instanceof xpath.XNodeSet) return result.toArray().map((node) => nodeMatch(node, result));
        const computed =
          result instanceof xpath.XNumber ? "number" : result instanceof xpath.XBoolean ? "boolean" : undefined;
        return [{ kind: "text", text: result.stringValue(), hollow: !result.booleanValue(), computed }];
      }),
    );
});

const FUNCTIONS = new Set(
  `last position count id local-name namespace-uri name string concat starts-with contains substring-before
  substring-after substring string-length normalize-space translate boolean not true false lang number sum floor
  ceiling round text node comment processing-instruction and or div mod`.split(/\s+/),
);

const AXIS =
  /^(self|child|parent|attribute|namespace|(ancestor|descendant)(-or-self)?|(following|preceding)(-sibling)?)$/;

/** The package takes an unknown axis for an empty one, and finds an unknown function only if it reaches it. */
function checkNames(path: string): void {
  const bare = path.replace(/'[^']*'|"[^"]*"/g, "''");
  if (bare.includes("$")) throw new Error("XPath has no $ here; is this a JSON path?");
  for (const [, name = ""] of bare.matchAll(/([a-z][\w-]*)\s*\(/gi)) {
    if (!FUNCTIONS.has(name)) throw new Error(`XPath 1.0 has no function ${name}()`);
  }
  for (const [, name = ""] of bare.matchAll(/([\w-]+)\s*::/g)) {
    if (!AXIS.test(name)) throw new Error(`XPath has no axis ${name}::`);
  }
}

function nodeMatch(node: Node, set: NodeSet): XmlMatch {
  const element = node.nodeType === node.DOCUMENT_NODE ? childrenOf(node).find(isElement) : node;
  const text = set.stringForNode(node) ?? "";
  const clear = (): void => {
    (element ?? node).textContent = "";
  };
  if (!element || !isElement(element))
    return { kind: node.nodeType === node.ATTRIBUTE_NODE ? "attribute" : "text", text, clear };
  return { kind: "element", text, clear, xml: () => xmlText(element), canonical: () => canonicalXml(element) };
}

/** The canonical form of XML text, with the nodes at the `ignored` paths emptied. */
export function canonicalOf(xml: string, what: string, ignored: readonly string[] = []): string {
  const { documentElement } = emptied(xml, what, ignored);
  return documentElement ? canonicalXml(documentElement) : "";
}

/** XML text with the nodes at the `ignored` paths emptied. */
export function xmlWithout(xml: string, what: string, ignored: readonly string[]): string {
  return xmlText(emptied(xml, what, ignored));
}

function emptied(xml: string, what: string, ignored: readonly string[]): Document {
  const document = parseXml(xml, what);
  for (const match of ignored.flatMap((path) => compileXPath(path)(document))) if ("clear" in match) match.clear?.();
  return document;
}

// The package has no options for what follows, so its classes are extended in place. The bundle has its own copy.

// Prefixes and namespaces are ignored. A namespace declaration is no attribute, though the DOM lists it as one.
const isDeclaration = (node: Node): boolean => /^xmlns(:|$)/.test(node.nodeName);
xpath.NodeTest.nameSpaceMatches = (_prefix, _context, node) => !isDeclaration(node);
const { nameTestAny } = xpath.NodeTest;
const isNamed = nameTestAny.matches.bind(nameTestAny);
nameTestAny.matches = (node, context) => isNamed(node, context) && !isDeclaration(node);

// Adding to a node set and sorting it each took quadratic time.
const places = new WeakMap<Node, Map<Node, number>>();
const { prototype } = xpath.XNodeSet;
prototype.add = function (node) {
  this.members ??= new Set(this.nodes);
  if (this.members.size === this.members.add(node).size) return;
  this.size = this.nodes.push(node);
};
prototype.toArray = function () {
  const [any] = this.nodes;
  if (!any || this.nodes.length === 1) return [...this.nodes];
  const order = documentOrder(any.ownerDocument ?? any);
  return this.nodes.toSorted((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
};
prototype.first = function () {
  return this.toArray()[0] ?? null;
};

function documentOrder(document: Node): Map<Node, number> {
  const known = places.get(document);
  if (known) return known;
  const order = new Map<Node, number>();
  const visit = (node: Node): void => {
    order.set(node, order.size);
    if (isElement(node)) for (const attribute of node.attributes) order.set(attribute, order.size);
    childrenOf(node).forEach(visit);
  };
  visit(document);
  places.set(document, order);
  return order;
}
