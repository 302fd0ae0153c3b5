import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { hostname } from "node:os";
import { finished } from "node:stream";
import { Failure } from "../../base/problems/failure.js";
import { showSize } from "../../base/words.js";
import { isLoopback } from "../../http/address.js";

const LARGEST_BODY = 16 * 1024 * 1024;
/** How long the rest of a body that is too large is read and dropped, in milliseconds. */
const LINGER = 2_000;

/** A call that the gateway turns down, with the status that says why. */
export class Refused extends Failure {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

/** The gateway acts with the user's credentials, so a web page that the user happens to visit must not reach it. */
export function checkCaller({ headers, socket }: IncomingMessage, host: string, accessKey: string | undefined): void {
  const asked = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(headers.host ?? "");
  const own = ["localhost", host, socket.localAddress?.replace(/^::ffff:/, ""), isLoopback(host) ? host : hostname()];
  const name = (asked?.[1] ?? asked?.[2])?.toLowerCase();
  if (!name || !own.some((each) => each?.toLowerCase() === name))
    throw new Refused(403, "The Host header is not this gateway's address");

  const { origin, "sec-fetch-site": site = "none" } = headers;
  const foreign = origin !== undefined && origin.toLowerCase() !== `http://${headers.host}`.toLowerCase();
  if (foreign || (site !== "none" && site !== "same-origin"))
    throw new Refused(403, "The gateway takes no calls from other sites");

  const given = /^Bearer +(.*)$/i.exec(headers.authorization ?? "")?.[1] ?? "";
  if (accessKey !== undefined && !timingSafeEqual(digest(given), digest(accessKey)))
    throw new Refused(401, "Send the gateway's access key as a bearer token", { "WWW-Authenticate": "Bearer" });
}

/** A caller that is cut off while it writes sees a broken pipe and no 413, so it gets a moment to finish. */
export function readBody(incoming: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let timer: NodeJS.Timeout | undefined;
    const refuse = (): void =>
      reject(new Refused(413, `The body is larger than the limit of ${showSize(LARGEST_BODY)}`));
    if (Number(incoming.headers["content-length"]) > LARGEST_BODY) timer = setTimeout(refuse, LINGER);
    incoming.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > LARGEST_BODY) timer ??= setTimeout(refuse, LINGER);
      if (!timer) chunks.push(chunk);
    });
    finished(incoming, (error) => {
      clearTimeout(timer);
      if (timer) refuse();
      else if (error) reject(new Refused(400, "The body was cut short"));
      else resolve(Buffer.concat(chunks));
    });
  });
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
