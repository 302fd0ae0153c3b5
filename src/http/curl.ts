import { isUtf8 } from "node:buffer";
import { MASK, type Secrets } from "../base/secrets/secrets.js";
import type { ProjectFiles } from "../project/files.js";
import { urlOf } from "./address.js";
import type { Credentials } from "./auth/credentials.js";
import { type Body, contentTypeOf } from "./body.js";
import { type Client, trusts } from "./client.js";
import { encodeHeader, headerValue } from "./headers.js";
import type { SentRequest } from "./request.js";

/** A command for a POSIX shell that sends the same request, secrets aside. */
export function curlCommand(
  request: SentRequest,
  client: Client,
  files: ProjectFiles,
  secrets: Secrets,
  credentials?: Credentials,
): string {
  // Masked before quoting, which would change how a secret is spelt.
  const word = (text: string): string => shellWord(secrets.maskData(text));
  const { method, address, headers, body } = request;
  const { verify, caFile, certFile, keyFile, passphrase, proxy, http2 } = client.connection;
  const words = ["curl"];
  // With -X, curl would keep a POST through a redirect that makes it a GET.
  if (method === "HEAD") words.push("--head");
  else if (!client.followRedirects || method !== (body ? "POST" : "GET")) words.push("-X", method);
  words.push("--globoff --path-as-is", word(urlOf(address)));

  for (const [name, sent] of headers) {
    const implied = /^host$/i.test(name) ? sent === address.origin.host : /^content-length$/i.test(name) && body?.size;
    const isDefaultType = body && /^content-type$/i.test(name) && sent === "application/x-www-form-urlencoded";
    if (implied || isDefaultType) continue;
    // curl picks a boundary of its own, and adds it.
    const value = body?.fields && /^content-type$/i.test(name) ? sent.replace(/;\s*boundary=[^;]*/i, "") : sent;
    const line = secrets.mask(value.trim() ? `${name}: ${secrets.maskValue(name, value)}` : `${name};`);
    const latin1 = encodeHeader(value) === value && /[\u0080-\u00ff]/.test(line);
    words.push("-H", latin1 ? `"$(${printBytes(line)})"` : shellWord(line));
  }
  // An argument cannot hold any byte, but standard input can.
  const bytes = body && !body.fields && body.parts.find((part) => Buffer.isBuffer(part));
  if (bytes && (bytes.includes(0) || !isUtf8(bytes))) {
    words.unshift(printBytes(secrets.maskData(bytes.toString("latin1"))), "|");
    words.push("--data-binary @-");
  } else if (body) words.push(...bodyOptions(body, files).map(([option, value]) => `${option} ${word(value)}`));

  for (const [option, value] of credentials?.curlOptions ?? []) words.push(value ? `${option} ${word(value)}` : option);
  if (headerValue(headers, "accept-encoding")) words.push("--compressed");
  if (client.followRedirects) words.push("--location");
  if (!verify) words.push("--insecure");
  if (address.origin.secure) words.push(http2 ? "--http2" : "--http1.1");
  if (proxy) words.push(proxy.toLowerCase() === "none" ? "--noproxy '*'" : `--proxy ${word(proxy)}`);
  const own = trusts(client, address.origin) ? { "--cert": certFile, "--key": keyFile } : {};
  for (const [option, path] of Object.entries({ "--cacert": caFile, ...own })) {
    if (path) words.push(option, word(files.display(path)));
  }
  if (/\.(p12|pfx)$/i.test(own["--cert"] ?? "")) words.push("--cert-type P12");
  if (own["--cert"] && passphrase) words.push("--pass", shellWord(MASK));
  return words.join(" ");
}

/** A command that writes each character as one byte. */
function printBytes(latin1: string): string {
  const octal = (char: string): string => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `printf -- '${latin1.replace(/[^ -~]|['%\\]/g, octal)}'`;
}

function bodyOptions({ parts, fields }: Body, files: ProjectFiles): [option: string, value: string][] {
  if (fields) {
    return fields.map(({ 0: name, 1: value, textType: type }) => {
      if (typeof value === "string" && type)
        return ["--form", `${name}="${value.replace(/["\\]/g, "\\$&")}";type=${type}`];
      if (typeof value === "string") return ["--form-string", `${name}=${value}`];
      const path = files.display(value.path).replace(/["\\]/g, "\\$&");
      return ["--form", `${name}=@"${path}";type=${value.contentType ?? contentTypeOf(value.path)}`];
    });
  }
  return parts.map((part) =>
    Buffer.isBuffer(part) ? ["--data-raw", part.toString()] : ["--data-binary", `@${files.display(part.path)}`],
  );
}

/** One line, whatever the text holds: output is indented and escaped, which would change a quoted line break. */
function shellWord(text: string): string {
  const quoted = (plain: string): string => `'${plain.replaceAll("'", "'\\''")}'`;
  if (!/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u.test(text)) return quoted(text);
  const octal = (char: string): string =>
    [...Buffer.from(char)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const named: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" };
  const start = text.replace(/(?<!\n)\n+$/, "");
  const escaped = start.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\\]/gu, (char) => named[char] ?? octal(char));
  // $(…) drops line breaks at the end, so they are taken from the end of IFS. Plain shells misread $'…'.
  const lineBreaks = "${IFS#??}".repeat(text.length - start.length);
  return `"$(printf -- ${quoted(escaped.replaceAll("%", "%%"))})${lineBreaks}"`;
}
