import type { Socket } from "node:net";
import type { Header } from "./headers.js";
import type { SentRequest } from "./request.js";

/** Each character of its texts stands for one byte. */
export interface ResponseHead {
  status: number;
  reason: string;
  headers: Header[];
}

/** Is given a response as it comes. An error that it throws ends the exchange. */
export interface Receiver {
  /** `length` is that of the body, if the server has stated it. */
  onHead(head: ResponseHead, length?: number): void;
  onData(bytes: Buffer): void;
}

export interface Transport {
  /** Resolves once the response is whole, with the number of bytes that were seen past its Content-Length. */
  send(request: SentRequest, receiver: Receiver, signal: AbortSignal): Promise<number>;
  /** Closes the connections that are kept for later requests. */
  close(): void;
}

/**
 * Sends a request whose connection stays open, by the usual transport or on a socket of its own. If the server
 * accepts, `send` resolves at the head, and the rest is the opener's. Any other answer is read whole.
 */
export type Opener = (usual: Transport, connect: () => Promise<Socket>) => Pick<Transport, "send">;

/** The reason with which a stream is ended on purpose. Any other abort casts doubt on the connection. */
export const STREAM_CLOSED = new Error("The stream was closed");

export const MAX_HEADER_SIZE = 1024 * 1024;
