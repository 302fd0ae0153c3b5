import type { Document, Element, Node } from "@xmldom/xmldom";
import { isNumeric } from "../../base/data/numbers.js";
import { childrenOf, isElement } from "../../base/data/xml.js";
import { changedText } from "./json-parts.js";
import { type Change, type ChangeablePart, EACH, type Key, partOf } from "./parts.js";

export { xmlText } from "../../base/data/xml.js";

/** An element's text, or one of its attributes. */
type Slot = readonly [element: Element, attribute?: string];

/** The attributes and the innermost elements of a document, which they change in place. */
export function xmlParts({ documentElement }: Document): ChangeablePart[] {
  const parts: ChangeablePart[] = [];
  const add = (slots: Slot[], path: string, keys: Key[], optional: boolean): void => {
    const values = slots.map(textIn);
    const changes: Change[] = ["changes"];
    if (values.every((text) => text.trim())) changes.push("is empty");
    if (keys.length > 1 && keys.at(-1) !== EACH) changes.push("is missing");
    if (values.every((text) => isNumeric(text.trim()))) changes.push("has another type");
    const part = { ...partOf("xpath", path, keys, values, changes), optional };
    parts.push({ part, values, change: (change, last) => changeSlot(slots.at(last ? -1 : 0) as Slot, change) });
  };
  const collect = (elements: Element[], path: string, keys: Key[], optional: boolean): void => {
    const attributes = grouped(
      elements.flatMap((element) => [...element.attributes].filter(({ name }) => !/^xmlns(:|$)/.test(name))),
    );
    for (const [name, found] of attributes) {
      const slots = found.map((attribute): Slot => [attribute.ownerElement as Element, attribute.name]);
      add(slots, `${path}/@${name}`, [...keys, `@${name}`], optional || found.length < elements.length);
    }
    const children = grouped(elements.flatMap((element) => childrenOf(element).filter(isElement)));
    if (!children.size)
      add(
        elements.map((element) => [element]),
        path,
        keys,
        optional,
      );
    for (const [name, found] of children) {
      const parents = new Set(found.map((child) => child.parentNode)).size;
      collect(
        found,
        `${path}/${name}`,
        [...keys, name, ...(found.length > parents ? [EACH] : [])],
        optional || parents < elements.length,
      );
    }
  };
  if (documentElement)
    collect([documentElement], `/${documentElement.localName}`, [documentElement.localName ?? ""], false);
  return parts;
}

function grouped<Named extends Node>(nodes: readonly Named[]): Map<string, Named[]> {
  const groups = new Map<string, Named[]>();
  for (const node of nodes) {
    const name = node.localName ?? node.nodeName;
    if (!groups.get(name)?.push(node)) groups.set(name, [node]);
  }
  return groups;
}

function textIn([element, attribute]: Slot): string {
  return (attribute ? element.getAttribute(attribute) : element.textContent) ?? "";
}

function changeSlot(slot: Slot, change: Change): () => void {
  const [element, attribute] = slot;
  const text = textIn(slot);
  const set = (value: string): void => {
    if (attribute) element.setAttribute(attribute, value);
    else element.textContent = value;
  };
  const { parentNode, nextSibling } = element;
  if (change !== "is missing") set(change === "changes" ? changedText(text) : change === "is empty" ? "" : "changed");
  else if (attribute) element.removeAttribute(attribute);
  else {
    parentNode?.removeChild(element);
    return () => parentNode?.insertBefore(element, nextSibling);
  }
  return () => set(text);
}
