import { isCredentialHeader, isSecretName } from "../../base/secrets/secrets.js";
import { listed } from "../../base/words.js";
import { baseOf } from "../../http/address.js";
import { AUTH_TYPES } from "../../http/auth/credentials.js";
import { trusts } from "../../http/client.js";
import type { SentRequest } from "../../http/request.js";
import type { Scenario } from "../../runner/scenario/scenario.js";

/** A hint, if the request shows why a check failed. `byStatus` says that an error status would explain the failure. */
export function requestFault({ http, settings }: Scenario, byStatus: boolean): string | undefined {
  const { lastClient: client, last } = http;
  const { request, status = 0 } = last ?? {};
  if (!request) return undefined;
  const { address, headers } = request;
  const unfilled = (name: string, typed: string): string =>
    `The address was sent with ${typed} in it. To put a value there, write \${${name}}.`;
  const [, name] = /(?:\{|%7B){2}(\w+)(?:\}|%7D){2}/i.exec(address.target) ?? [];
  if (name) return unfilled(name, `{{${name}}}`);
  if (!byStatus || status < 400 || status >= 500) return undefined;

  const [, typed] = /^[^?]*?\/(<\w+>|\{\w+\}|:[a-z]\w*)(?=[/?.]|$)/i.exec(address.target) ?? [];
  if (typed && status !== 401) return unfilled(typed.replace(/\W/g, ""), typed);
  const base = client?.baseUrl ? baseOf(client.baseUrl) : undefined;
  if (base?.folder && status === 404 && `${address.target}/`.startsWith(`${base.folder}${base.folder}/`))
    return `The address has ${base.folder} twice, since base_url ends with it. Leave it out of the Request step.`;

  const sent = (name: string): string => headers.find(([each]) => each.toLowerCase() === name)?.[1] ?? "";
  if (status === 415) return wrongTypeHint(sent("content-type"));
  if (/^bearer +bearer /i.test(sent("authorization")))
    return 'The word "Bearer" was sent twice. specrun adds it for you, so give only the token.';

  const signedIn = headers.some(([each]) => isCredentialHeader(each) || isSecretName(each));
  const isWithheld = client && !trusts(client, address.origin) && settings.namesUnder(client.authPrefix).length > 0;
  // Many servers answer 404 to hide what a stranger may not see.
  if (base && isWithheld && !signedIn && [401, 403, 404].includes(status))
    return `The request had no credentials, since the client sends them only to ${base.origin.text}. If ${address.origin.text} is the same server, use that name in base_url.`;
  const [setting] = client && !signedIn && [401, 403].includes(status) ? settings.namesUnder(client.authPrefix) : [];
  if (setting && !settings.has(`${client?.authPrefix}type`))
    return `The request had no credentials. ${setting} is set, but counts only with ${client?.authPrefix}type. Set that to ${listed(AUTH_TYPES, "or")}.`;
  if (status !== 401) return undefined;
  if (signedIn)
    return "The status is 401, so the server did not accept the credentials. Check the user's name, and the password or token. A value from .env is written as ${NAME}.";
  if (holdsSecret(request))
    return "The status is 401, so the server may have refused the password or key that was sent. Check it, and the user's name.";
  return 'The status is 401, and the request had no credentials. Sign in above it, as in: * Use bearer token "${token}"';
}

function wrongTypeHint(type: string): string {
  if (type.startsWith("multipart/"))
    return 'The status is 415, so the server may take no form here. To send a file as the whole body, write "With body from file" in place of "With file".';
  const sent = type ? `does not take a body of the type ${type}` : "wants to be told the body's type";
  return `The status is 415, so the server ${sent}. Name the type that it wants above the request, as in: * With header "Content-Type": "application/json"`;
}

/** Whether the query or the start of the body has a name such as "password", as a sign-in does. */
function holdsSecret({ address, body }: SentRequest): boolean {
  const [start] = body?.parts ?? [];
  const text = `${address.target}\n${Buffer.isBuffer(start) ? start.toString("utf8", 0, 4096) : ""}`;
  const names = [...text.matchAll(/(?<![\w-])([\w-]+)(?:=|"\s*:)/g)].map(([, name = ""]) => name);
  return names.some(isSecretName) || (body?.fields ?? []).some(([name]) => isSecretName(name));
}
