import { fakeKind } from "../../../language/expression/fake-kinds.js";
import { call, type Text } from "../text.js";

const OWN: ReadonlyMap<string, Text> = new Map<string, Text>([
  ["$guid", call("uuid")],
  ["$randomUUID", call("uuid")],
  ["$timestamp", call("utc:%s")],
  ["$isoTimestamp", call("utc:%Y-%m-%dT%H:%M:%S.%LZ")],
  ["$randomInt", call("random:0:1000")],
]);

/** One of Postman's dynamic variables, such as `$guid` or `$randomCity`. */
export function dynamicValue(name: string): Text | undefined {
  const kind = /^\$random[A-Z]\w*$/.test(name) && fakeKind(name);
  return OWN.get(name) ?? (kind ? call(`fake:${kind}`) : undefined);
}
