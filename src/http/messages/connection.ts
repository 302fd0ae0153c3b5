import { now } from "../../base/clock.js";
import type { Json } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { Content } from "../../base/paths/content.js";
import { limits } from "../../base/problems/limits.js";
import { grouped, showSize } from "../../base/words.js";
import type { Header } from "../headers.js";
import type { SentRequest } from "../request.js";
import { decodeBody, Response } from "../response.js";
import type { ResponseHead } from "../transport.js";
import { Changes } from "./changes.js";

interface Message {
  data: string | Buffer;
  /** Only a server-sent event has these. */
  event: string | undefined;
  id: string | undefined;
  size: number;
  /** Milliseconds since the opening, or since the last message that we had sent. */
  time: number;
}

/** Why no more messages will come. */
export interface Ending {
  /** The server ended it in good order, or a step did, or neither. */
  by: "server" | "step" | "fault";
  /** Ends a sentence, as in "the server closed the connection". */
  cause: string;
  hint: string;
  /** What the server gave when it closed a WebSocket. */
  close?: { code: number; reason: string };
}

/** What a stream and a WebSocket each do in their own way. */
export interface Wire {
  /** Resolves to whether it was written. A stream has none. */
  send?(text: string): Promise<boolean>;
  close(): void | Promise<void>;
}

/** Is told of each connection that a request opens, or fails to. */
export type OnOpen = (connection: MessageConnection) => void;

export const SEE_THE_LOG = "Look at the server's log.";

export function messageTooLarge(limit: number): Ending {
  return {
    by: "fault",
    cause: `a message is larger than the limit of ${showSize(limit)}`,
    hint: "If that is as it should be, raise the setting max_response_size.",
  };
}

/** A stream or a WebSocket, with the messages that wait to be read. */
export class MessageConnection {
  readonly changes = new Changes();
  ending: Ending | undefined;
  /** The request that opened it, without its headers and body. */
  readonly request: SentRequest;
  /** The last message that was read by itself. */
  lastTaken: Response | undefined;
  private messages: (Message | undefined)[] = [];
  private first = 0;
  private size = 0;
  private since = now();

  constructor(
    { method, address }: SentRequest,
    private readonly head: ResponseHead,
    readonly wire: Wire,
    private readonly maxSize: number,
  ) {
    this.request = { method, address, headers: [] };
  }

  get unread(): number {
    return this.messages.length - this.first;
  }

  put(data: string | Buffer, event?: string, id?: string): void {
    if (this.ending) return;
    const size = Buffer.byteLength(data) + (event?.length ?? 0) + (id?.length ?? 0);
    this.size += size;
    this.messages.push({ data, event, id, size, time: now() - this.since });
    if (size > this.maxSize) this.abandon(messageTooLarge(this.maxSize));
    else if (this.size > this.maxSize) {
      const cause = `the messages that wait to be read are larger than the limit of ${showSize(this.maxSize)}`;
      this.abandon({ ...messageTooLarge(this.maxSize), cause });
    } else if (this.unread > limits.unreadMessages) {
      this.abandon({
        by: "fault",
        cause: `more messages wait to be read than the limit of ${grouped(limits.unreadMessages)}`,
        hint: "Ask the server for fewer, or receive them sooner.",
      });
    }
    this.changes.notify();
  }

  /** The messages that have come can still be read. */
  end(ending: Ending): void {
    this.ending ??= ending;
    this.changes.notify();
  }

  /** Ends it from our side, and forgets what is unread. */
  abandon(ending: Ending): void | Promise<void> {
    [this.ending, this.messages, this.first, this.size] = [ending, [], 0, 0];
    this.changes.notify();
    return this.wire.close();
  }

  close(): void | Promise<void> {
    return this.abandon({ by: "step", cause: "a step has closed the connection", hint: "Open it again first." });
  }

  /** The time of later messages counts from now. */
  restartClock(): void {
    this.since = now();
  }

  /** The next message, if one waits. */
  take(): Response | undefined {
    const message = this.shift();
    if (!message) return undefined;
    const { data, event, id, time } = message;
    const headers: Header[] = [];
    if (event) headers.push(["event", event]);
    if (id) headers.push(["id", id]);
    this.lastTaken = this.response(data, headers, time);
    return this.lastTaken;
  }

  /** All that wait, as a JSON list. A message that is not JSON is text in it. Of their names, only `error` is kept. */
  takeAll(): Response {
    const items: string[] = [];
    const values: Json[] = [];
    let failed = false;
    for (let message = this.shift(); message; message = this.shift()) {
      const text = typeof message.data === "string" ? message.data : decodeBody(message.data, undefined);
      const value = tryJson(text, "A message");
      items.push(value === undefined ? JSON.stringify(text) : text);
      values.push(value === undefined ? text : value);
      failed ||= message.event === "error";
    }
    this.lastTaken = undefined;
    const list = `[${items.join(",\n")}]`;
    return this.response(list, failed ? [["event", "error"]] : [], now() - this.since, new Content(list, "", values));
  }

  /** A close that a step expects is no fault. Its reason reads as a message. */
  takeClose(ending: Ending): Response {
    this.ending = { ...ending, by: "server" };
    return this.response(ending.close?.reason ?? "", [], now() - this.since);
  }

  private shift(): Message | undefined {
    const message = this.messages[this.first];
    if (!message) return undefined;
    // Taking from the front of a long array would move all the rest each time.
    this.messages[this.first++] = undefined;
    if (this.first > 1024 && this.first > this.unread)
      [this.messages, this.first] = [this.messages.slice(this.first), 0];
    this.size -= message.size;
    return message;
  }

  private response(data: string | Buffer, headers: Header[], time: number, content?: Content): Response {
    const { request, head } = this;
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    return new Response({ ...head, kind: "message", request, headers, bytes, time, cookieLines: [] }, content);
  }
}
