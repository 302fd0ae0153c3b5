import type { Element, Node } from "@xmldom/xmldom";
import { isNested, type Json } from "../data/json.js";
import { compareNumbers, isNumber } from "../data/numbers.js";

const [ELEMENT, DOCUMENT] = [1, 9];

/** The elements or attributes that a path has reached in XML or HTML. One of them reads as its text, several as a list. */
export class Nodes {
  constructor(readonly nodes: readonly Node[]) {}

  /** `@name` is an attribute. The root element's name may be left out. */
  member(name: string): Nodes {
    return new Nodes(this.nodes.flatMap((node) => membersOf(node, name)));
  }
}

function membersOf(node: Node, name: string): Node[] {
  if (name.startsWith("@") && node.nodeType === ELEMENT)
    return [...(node as Element).attributes].filter((attribute) => isNamed(attribute, name.slice(1)));
  const children = [...node.childNodes].filter((child) => child.nodeType === ELEMENT);
  const named = children.filter((child) => name === "*" || isNamed(child, name));
  return named.length || node.nodeType !== DOCUMENT ? named : children.flatMap((root) => membersOf(root, name));
}

function isNamed(node: Node, name: string): boolean {
  return node.nodeName === name || node.localName === name;
}

/** What a part of a dotted path gives. Undefined is "not there". */
export type Reached = Json | Nodes | undefined;

export function dataIn(value: Reached): Json | undefined {
  if (!(value instanceof Nodes)) return value;
  const texts = value.nodes.map((node) => node.textContent ?? "");
  return texts.length > 1 ? texts : texts[0];
}

/** The items of a list, or each node by itself. */
export function itemsIn(value: Reached): (Json | Nodes)[] | undefined {
  if (value instanceof Nodes) return value.nodes.map((node) => new Nodes([node]));
  return Array.isArray(value) ? value : undefined;
}

/** Nodes stay nodes, so that a path can go on from them. */
export function listOf(items: readonly Reached[], like?: Reached): Json[] | Nodes {
  if (like instanceof Nodes) return new Nodes(items.flatMap((item) => (item instanceof Nodes ? item.nodes : [])));
  return items.map((item) => dataIn(item) ?? null);
}

/** As in Groovy: nothing, zero and what is empty are false. */
export function isTrue(value: Reached): boolean {
  if (value instanceof Nodes) return value.nodes.length > 0;
  if (isNumber(value)) return compareNumbers(value, 0) !== 0;
  return isNested(value) ? Object.keys(value).length > 0 : Boolean(value);
}
