import { codeOf, Failure, messageOf } from "../base/problems/failure.js";
import { showSize } from "../base/words.js";
import type { SentRequest } from "./request.js";
import type { Response } from "./response.js";

/** No whole response came. `timedOut` tells a silent server from one that cannot be reached. */
export class NoResponse extends Failure {
  constructor(
    message: string,
    hint: string,
    readonly request: SentRequest,
    readonly timedOut = false,
    /** What had come of an answer that never ended. */
    readonly partial?: Response,
  ) {
    super(message, { hint });
  }
}

export function responseTooLarge(limit: number): Failure {
  return new Failure(`The response is larger than the limit of ${showSize(limit)}`, {
    hint: "If that is as it should be, raise the setting max_response_size.",
  });
}

/** `partial` is what had come when the time was up. */
export function timeoutHint(partial: Response | undefined): string {
  const slow = 'If the server is only slow, raise the setting timeout, or use "With timeout".';
  if (!partial || partial.header("content-length") !== undefined) return slow;
  const open = 'use "Open stream" in place of "Request", and then "Receive message".';
  return /event-stream|ndjson|jsonl|json-seq/i.test(partial.header("content-type") ?? "")
    ? `The response is a stream. To read it as it comes, ${open} ${slow}`
    : `${slow} If the response is a stream, ${open}`;
}

export function networkError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** `detail` says how the answer breaks the protocol, and is shown. */
export function malformed(detail: string): Error {
  return networkError("ERR_MALFORMED", detail);
}

export function proxyRefused(status: number): Error {
  return networkError("ERR_PROXY_REFUSED", String(status));
}

export function connectionClosed(): Error {
  return networkError("ECONNRESET", "The connection was closed");
}

export function isHangUp(error: unknown): boolean {
  return /^(ECONNRESET|EPIPE)$/.test(codeOf(error) ?? "");
}

const CHECK_PROTOCOL = "Check the port, whether it needs https://, and the setting http2.";
const CRASHED = "The server may have crashed: look at its log.";
const CAUSES: [code: RegExp, cause: string, hint: string][] = [
  [/^ERR_MALFORMED/, "its answer does not follow HTTP. {message}", CHECK_PROTOCOL],
  [
    /ECONNREFUSED/,
    "the connection was refused",
    "Check that the server is running, and that the address and port are right.",
  ],
  [/ENOTFOUND|EAI_/, "its name could not be found", "Check the spelling of the address, and your network or VPN."],
  [
    /EHOSTUNREACH|ENETUNREACH|ETIMEDOUT/,
    "it cannot be reached",
    "Check your network or VPN. A company network may need the setting proxy.",
  ],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    "its certificate has expired or is not valid yet",
    "Have it renewed. On a test system, verify_ssl = false skips the check.",
  ],
  [
    /ALTNAME/,
    "its certificate is for another name",
    "Use the name on the certificate. On a test system, verify_ssl = false skips the check.",
  ],
  [
    /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)|CERT_UNTRUSTED|CERT_SIGNATURE/,
    "its certificate is not trusted",
    "Set ca_file to your company's CA certificate. On a test system, verify_ssl = false skips the check.",
  ],
  [
    /certificate.required|bad.certificate|unknown.ca|handshake.failure/i,
    "it wants a client certificate that it trusts",
    "Set cert_file and key_file. If base_url is set, they are shown only to that server.",
  ],
  [
    /wrong.version.number|packet.length.too.long/i,
    "it does not speak HTTPS on this port",
    "Try http:// in place of https://.",
  ],
  [
    /^ERR_PROXY_REFUSED/,
    "the proxy refused the request with status {message}",
    "Check the setting proxy. A sign-in goes in it as http://user:password@host:port.",
  ],
  [/^ERR_HEADERS_TOO_LARGE/, "its headers are larger than the limit of 1 MB", "Look at the server's log."],
  [/^ERR_HTTP2_HEADER_SINGLE/, "HTTP/2 cannot carry the request. {message}", "Send that header once."],
  [/^ERR_HTTP2_ERROR|PROTOCOL_ERROR/, "its answer does not follow HTTP/2", CHECK_PROTOCOL],
  [/ECONNRESET|EPIPE|ERR_HTTP2_/, "the connection was closed before the whole response came", CRASHED],
];

export function networkFailure(error: unknown, request: SentRequest, proxy?: string, partial?: Response): NoResponse {
  const clues = `${codeOf(error)} ${messageOf(error)}`;
  const [, cause = "{message}", hint = "Check the address, and that the server is running."] =
    CAUSES.find(([code]) => code.test(clues)) ?? [];
  const why = cause.replace("{message}", () => messageOf(error));
  const { text: origin, secure } = request.address.origin;
  const via = proxy && new URL(proxy).origin;
  // With a proxy, the proxy is the only machine that we connect to.
  if (via && /ECONNREFUSED|ENOTFOUND|EAI_|UNREACH|ETIMEDOUT/.test(codeOf(error) ?? "")) {
    const check = "Check the setting proxy, or the variables HTTP_PROXY and HTTPS_PROXY.";
    return new NoResponse(`No response from the proxy ${via}: ${why}`, check, request);
  }
  const needs = secure ? "a client certificate (cert_file)" : "https://";
  const upload = request.body ? ", and whether it takes a body of this size" : "";
  const advice = hint === CRASHED && !partial ? `${hint} Check too whether it needs ${needs}${upload}.` : hint;
  const message = `No response from ${origin}${via ? ` (through the proxy ${via})` : ""}: ${why}`;
  return new NoResponse(message, advice, request, false, partial);
}
