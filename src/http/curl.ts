import type { ProjectFiles } from "../project/files.js";
import { isCredentialHeader, MASK, type Secrets } from "../secrets/secrets.js";
import { urlOf } from "./address.js";
import { type Body, contentTypeOf } from "./body.js";
import type { Client } from "./client.js";
import type { SentRequest } from "./request.js";

/** A command for a POSIX shell that sends the same request, secrets aside. */
export function curlCommand(request: SentRequest, client: Client, files: ProjectFiles, secrets: Secrets): string {
  // Masked before quoting, which would change how a secret is spelt.
  const word = (text: string): string => shellWord(secrets.mask(text));
  const { method, address, body } = request;
  const { verify, caFile, certFile, keyFile, proxy, http2 } = client.connection;
  const lines = [
    `curl ${method === "HEAD" ? "--head" : `-X ${method}`} --globoff --path-as-is ${word(urlOf(address))}`,
  ];
  for (const [name, value] of request.headers) {
    const implied = /^host$/i.test(name) ? value === address.origin.host : /^content-length$/i.test(name) && body?.size;
    if (implied || (body?.fields && /^content-type$/i.test(name))) continue;
    lines.push(`-H ${word(value ? `${name}: ${isCredentialHeader(name) ? MASK : value}` : `${name};`)}`);
  }
  if (body) lines.push(...bodyOptions(body, files).map(([option, value]) => `${option} ${word(value)}`));
  if (client.followRedirects) lines.push("--location");
  if (!verify) lines.push("--insecure");
  if (http2) lines.push(address.origin.secure ? "--http2" : "--http2-prior-knowledge");
  if (proxy && proxy !== "none") lines.push(`--proxy ${word(proxy)}`);
  for (const [option, path] of Object.entries({ "--cacert": caFile, "--cert": certFile, "--key": keyFile })) {
    if (path) lines.push(`${option} ${word(files.display(path))}`);
  }
  return lines.join(" ");
}

function bodyOptions({ parts, fields }: Body, files: ProjectFiles): [option: string, value: string][] {
  if (fields) {
    return fields.map(([name, value]) => {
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
  const escaped = text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\\]/gu, (char) => named[char] ?? octal(char));
  // $(…) drops line breaks at the end. $'…' keeps them, but some plain shells lack it.
  if (text.endsWith("\n")) return `$'${escaped.replaceAll("'", "\\'")}'`;
  return `"$(printf -- ${quoted(escaped.replaceAll("%", "%%"))})"`;
}
