import { childPath, isObject, type Json, memberOf } from "../../../base/data/json.js";
import { MASK } from "../../../base/secrets/secrets.js";
import { headerValues } from "../../../http/headers.js";
import type { Exchange } from "../../../runner/results/result.js";
import type { CheckTarget } from "../../../steps/checks/write-check.js";
import type { ValueNode, ValueRef } from "../protocol.js";
import { MASKED_NUMBER, nodesAlong, readBody } from "./value-tree.js";
import { receivedIn } from "./view.js";

/** What was chosen in the view, as a step would find it. Undefined if its very name is masked. */
export async function targetOf(exchange: Exchange, ref: ValueRef): Promise<CheckTarget | undefined> {
  const target = await find(exchange, ref);
  return target?.path.includes(MASK) ? undefined : target;
}

async function find(exchange: Exchange, { part, at }: ValueRef): Promise<CheckTarget | undefined> {
  const message = receivedIn(exchange);
  if (!message) return undefined;
  if (part === "status")
    return exchange.response && { subject: "status", path: "", name: "status", value: exchange.response.status };
  if (part === "headers") {
    const [name] = message.headers[at[0] ?? -1] ?? [];
    if (name === undefined) return undefined;
    return { subject: "header", path: name, name, value: headerValues(message.headers, name).join(", ") };
  }
  const body = await readBody(message);
  if (body.format === "text") return undefined;
  const nodes = nodesAlong(body.tree, at);
  return body.format === "json" ? inJson(body.json, nodes.slice(1)) : inXml(nodes);
}

function inJson(json: Json, nodes: readonly ValueNode[]): CheckTarget {
  const target = { subject: "jsonpath" as const, path: "$", name: "body", value: json };
  // Its like in all items. One that an item lacks is undefined.
  const every = { path: "$", values: [json] as (Json | undefined)[] };
  for (const { name } of nodes) {
    if (Array.isArray(target.value)) {
      target.path += `[${name}]`;
      target.value = target.value[Number(name)] ?? null;
      every.path += "[*]";
      every.values = every.values.flatMap((list) => (Array.isArray(list) ? list : [undefined]));
    } else if (isObject(target.value)) {
      Object.assign(target, { name, path: childPath(target.path, name), value: memberOf(target.value, name) ?? null });
      every.path = childPath(every.path, name);
      every.values = every.values.map((object) => memberOf(object, name));
    }
  }
  // Any number will do to tell the type, since a secret's value is never written.
  if (target.value === MASKED_NUMBER) return { ...target, value: 0.5, secret: true };
  if (Array.isArray(target.value) && target.value.includes(MASKED_NUMBER))
    return { ...target, value: target.value.map((item) => (item === MASKED_NUMBER ? 0.5 : item)), secret: true };
  const values = every.values.filter((value) => value !== undefined);
  const inAll = every.path !== target.path && values.length === every.values.length;
  return inAll ? { ...target, every: { path: every.path, values } } : target;
}

function inXml(nodes: readonly ValueNode[]): CheckTarget | undefined {
  const last = nodes.at(-1);
  if (last?.text === undefined) return undefined;
  const steps = nodes.map((node, at) => {
    const same = nodes[at - 1]?.children?.filter(({ name }) => name === node.name) ?? [];
    return same.length > 1 ? `/${node.name}[${same.indexOf(node) + 1}]` : `/${node.name}`;
  });
  const ending = last.type === "element" && last.text ? "/text()" : "";
  return { subject: "xpath", path: steps.join("") + ending, name: last.name.replace("@", ""), value: last.text };
}
