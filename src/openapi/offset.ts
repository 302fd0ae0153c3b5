import type { Document } from "yaml";

const documents = new WeakMap<object, Document>();

/** Where the member at the end of `keys` starts in a JSON or YAML text, or else the last one on the way to it. */
export async function offsetOf(source: { text: string }, keys: readonly string[]): Promise<number> {
  const yaml = await import("yaml");
  const document = documents.get(source) ?? yaml.parseDocument(source.text, { uniqueKeys: false });
  documents.set(source, document);
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of keys) {
    const pair = yaml.isMap(node)
      ? node.items.find((item) => yaml.isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = yaml.isSeq(node) ? node.items[Number(key)] : pair?.value;
    const start = pair?.key ?? node;
    if (!yaml.isNode(start)) break;
    offset = start.range?.[0] ?? offset;
  }
  return offset;
}
