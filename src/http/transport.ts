import { Failure } from "../base/problems/failure.js";
import { showSize } from "../base/words.js";
import type { Header } from "./headers.js";
import type { SentRequest } from "./request.js";

/** A whole response as it came. Its body may still be packed. */
export interface RawResponse {
  status: number;
  reason: string;
  headers: Header[];
  bytes: Buffer;
}

/** Carries one request, adding nothing to it. It fails at the abort, and past `limit` bytes of body. */
export interface Transport {
  open(request: SentRequest, signal: AbortSignal, limit: number): Promise<RawResponse>;
  close(): void;
}

/** The code of an error whose message says how a response breaks the protocol. */
export const MALFORMED = "HPE_INVALID";
export const MAX_HEADER_SIZE = 1024 * 1024;

export function responseTooLarge(limit: number): Failure {
  return new Failure(`The response is larger than the limit of ${showSize(limit)}`, {
    hint: "If that is as it should be, raise the setting max_response_size.",
  });
}
