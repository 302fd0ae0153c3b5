import type { Json } from "../../base/data/json.js";
import type { Conversation } from "../../http/conversation.js";
import type { Header } from "../../http/headers.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import type { Catalog } from "./catalog.js";

/** What a table, a gateway's caller or the menu lays over a config. It is data, and is never evaluated. */
export class Inputs {
  readonly path = new Map<string, string>();
  readonly query: [name: string, value: string][] = [];
  readonly headers: Header[] = [];
  readonly body = new Map<string, Json>();
}

/** Who makes a call. Expressions are evaluated in the scenario, and the request goes through `http`. */
export interface Caller {
  catalog: Catalog;
  scenario: Scenario;
  http: Conversation;
}
