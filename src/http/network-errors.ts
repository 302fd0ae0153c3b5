import { codeOf, Failure, messageOf } from "../base/problems/failure.js";
import type { SentRequest } from "./request.js";
import type { Response } from "./response.js";
import { MALFORMED } from "./transport.js";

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

const CRASHED = "The server may have crashed: look at its log.";
const CAUSES: [code: RegExp, cause: string, hint: string][] = [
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
    /Proxy (response|Authentication)/,
    "the proxy refused the request",
    "Check the setting proxy. A sign-in goes in it as http://user:password@host:port.",
  ],
  [
    /HPE_HEADER_OVERFLOW|HEADERS_OVERFLOW/,
    "its headers are larger than the limit of 1 MB",
    "Look at the server's log.",
  ],
  [
    /HPE_|HTTPParserError|ERR_HTTP2_(?!STREAM_ERROR)/,
    "its answer does not follow HTTP",
    "Check the port, whether it needs https://, and the setting http2.",
  ],
  [
    /ECONNRESET|EPIPE|ERR_HTTP2_STREAM_ERROR|UND_ERR_INFO|UND_ERR_SOCKET|PREMATURE_CLOSE|CONTENT_LENGTH_MISMATCH/,
    "the connection was closed before the whole response came",
    CRASHED,
  ],
];

export function networkFailure(error: unknown, request: SentRequest, proxy: string | undefined): Error {
  if (error instanceof Failure) return error;
  const chain: unknown[] = [];
  for (let link = error; link && chain.length < 5; link = link instanceof Error ? link.cause : undefined)
    chain.push(link);
  const clues = chain
    .map((link) => `${codeOf(link)} ${link instanceof Error ? link.name : ""} ${messageOf(link)}`)
    .join(" ");
  const [, cause = messageOf(error), hint = "Check the address, and that the server is running."] =
    CAUSES.find(([code]) => code.test(clues)) ?? [];
  const status = /Proxy (?:response|Authentication).*?\((\d+)\)/.exec(clues)?.[1];
  const fault = codeOf(error) === MALFORMED ? `. ${messageOf(error)}` : "";
  const why = `${cause}${status ? ` with status ${status}` : ""}${fault}`;
  const { text: origin, secure } = request.address.origin;
  const via = proxy && new URL(proxy).origin;
  // With a proxy, the proxy is the only machine that we connect to.
  if (via && /ECONNREFUSED|ENOTFOUND|EAI_|UNREACH/.test(clues)) {
    const check = "Check the setting proxy, or the variables HTTP_PROXY and HTTPS_PROXY.";
    return new NoResponse(`No response from the proxy ${via}: ${why}`, check, request);
  }
  const advice =
    hint !== CRASHED
      ? hint
      : `${hint} Check too whether it needs ${secure ? "a client certificate (cert_file)" : "https://"}.`;
  return new NoResponse(
    `No response from ${origin}${via ? ` (through the proxy ${via})` : ""}: ${why}`,
    advice,
    request,
  );
}
