import { createReadStream } from "node:fs";
import { STATUS_CODES } from "node:http";
import { Readable } from "node:stream";
import type { Stop } from "../support/stop.js";
import type { Body } from "./body.js";
import { fromWire, type Header, toWire } from "./headers.js";
import type { SentRequest } from "./request.js";

/** A response whose body has yet to be read. */
export interface Arrival {
  status: number;
  reason: string;
  headers: Header[];
  stream: Readable;
}

/** Carries one request, adding nothing to it. At the stop, the request and its response's stream fail. */
export interface Transport {
  open(request: SentRequest, stop: Stop): Promise<Arrival>;
  close(): void;
}

export const MAX_HEADER_SIZE = 1024 * 1024;

export function reasonFor(status: number): string {
  return STATUS_CODES[status] ?? "";
}

export function contentOf(body: Body | undefined): Buffer | Readable | undefined {
  if (!body) return undefined;
  const { parts } = body;
  if (parts.every((part) => Buffer.isBuffer(part))) return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  async function* chunks(): AsyncGenerator<Buffer> {
    for (const part of parts) {
      if (Buffer.isBuffer(part)) yield part;
      else if (part.size) yield* createReadStream(part.path, { end: part.size - 1 });
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}

export function flatHeaders(headers: readonly Header[]): string[] {
  const flat: string[] = [];
  for (const header of headers) flat.push(header[0], toWire(header[1]));
  return flat;
}

export function pairs(flat: readonly string[]): Header[] {
  const headers: Header[] = [];
  for (let at = 0; at < flat.length; at += 2) headers.push([flat[at] ?? "", fromWire(flat[at + 1] ?? "")]);
  return headers;
}
