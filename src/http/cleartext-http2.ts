import { connect } from "node:http2";
import { abortable } from "../base/abort.js";
import type { Transport } from "./transport.js";

/** With no TLS to agree on a version, each server is asked once whether it speaks HTTP/2. */
export function http2WhereSpoken(http2: Transport, http1: Transport): Transport {
  const chosen = new Map<string, Transport>();
  return {
    async open(request, signal, limit) {
      const origin = request.address.origin.text;
      const transport = chosen.get(origin) ?? ((await speaksHttp2(origin, signal)) ? http2 : http1);
      const arrival = await transport.open(request, signal, limit);
      // A server that was down has not said what it speaks.
      chosen.set(origin, transport);
      return arrival;
    },
    close() {
      http2.close();
      http1.close();
    },
  };
}

async function speaksHttp2(origin: string, signal: AbortSignal): Promise<boolean> {
  const session = connect(origin);
  const answer = new Promise<boolean>((resolve) => {
    session.on("remoteSettings", () => resolve(true));
    for (const event of ["error", "close"]) session.on(event, () => resolve(false));
  });
  return abortable(answer, signal).finally(() => session.destroy());
}
