import type { ResponseRef, ResponseView, ValueRef } from "../../../../src/app/editor/protocol.js";

// What the response view's page and the extension say to each other.

export type ToPage =
  | { kind: "show"; view: ResponseView | null }
  | { kind: "offers"; value: ValueRef; steps: string[] }
  /** How adding a step went. */
  | { kind: "added"; step: string; note: string };

export type FromPage =
  | { kind: "ready" }
  | { kind: "open"; ref: ResponseRef }
  | { kind: "choose"; value: ValueRef }
  | { kind: "add"; value: ValueRef; step: string }
  | { kind: "sign in" }
  | { kind: "copy curl" };
