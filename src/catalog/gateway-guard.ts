import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { hostname } from "node:os";
import { isLoopback } from "../http/address.js";
import { Failure } from "../problems/failure.js";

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

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
