import type { Collected } from "../collected.js";
import { type Entry, type ImportedScenario, step } from "../model.js";
import { isNamed, type Pair, type RequestBody, requestSteps } from "../request.js";
import { partsOf, plainText, type Text } from "../text.js";
import { type Context, copiedForm, dataBody, encodedField, formBody } from "./body.js";
import { readHeaders } from "./headers.js";
import { allOf, lastOf, type Option } from "./options.js";
import { readUrl } from "./url.js";
import { shownWord, wordText } from "./words.js";

const SETTINGS = { "max-redirs": "max_redirects", cacert: "ca_file", cert: "cert_file", key: "key_file" };

/** The request that curl sends to one URL. `jars` are the cookie files that commands before it wrote. */
export function curlScenario(
  address: string,
  options: readonly Option[],
  context: Context,
  collected: Collected,
  jars: Set<string>,
): ImportedScenario {
  const has = (name: string): boolean => lastOf(options, name) !== undefined;
  const url = readUrl(address, options, context);
  const data = dataBody(options, context);
  const inQuery = has("get") && data?.kind === "text" ? data.text : undefined;
  const upload = lastOf(options, "upload-file");
  const bodies = [inQuery ? undefined : data, formBody(options, context), upload && uploadOf(upload, context)].filter(
    (body) => typeof body === "object",
  );
  if (bodies.length > 1) context.fault("The command has more than one of -d, -F and -T, which curl refuses");
  const [body] = bodies;
  const headers = readHeaders(
    options,
    body && body === data ? "application/x-www-form-urlencoded" : undefined,
    context,
  );
  const method = lastOf(options, "request") ?? (has("head") ? "HEAD" : upload ? "PUT" : body ? "POST" : "GET");

  const added = allOf(options, "url-query").map((field) =>
    field.startsWith("+") ? wordText(field.slice(1)) : encodedField(field, context),
  );
  const fields = [wordText(url.query ?? ""), inQuery ?? "", ...added].filter((field) => partsOf(field).length);
  const query = fields.length ? fields.map((field, at) => [at ? "&" : "?", field]) : url.query === "" ? "?" : "";
  const origin = url.origin && !url.origin.includes("\0") ? collected.origin(url.origin) : wordText(url.origin);
  const request = {
    method: wordText(method),
    url: [origin, wordText(url.path), query],
    headers,
    body: body && asFields(body, headers),
    span: context.span,
  };
  const signIn = headers.some((header) => isNamed(header, "authorization"))
    ? undefined
    : (lastOf(options, "user") ?? url.credentials);
  if (has("aws-sigv4") && signIn === undefined) context.fault("curl's flag --aws-sigv4 was not converted");
  return {
    name: shownWord(`${method} ${url.path}`),
    steps: [
      ...settingSteps(options, collected),
      ...sessionSteps(options, context, jars),
      ...(signIn === undefined ? [] : [signInStep(signIn, options, context, collected)]),
      ...requestSteps(request, collected),
      step`Assert status is less than ${"400"}`,
    ],
  };
}

function uploadOf(path: string, { attachments, span, input, fault }: Context): RequestBody {
  if (path !== "-" && path !== ".") return { kind: "file", file: attachments.get(shownWord(path), span) };
  if (input === undefined) fault("The command reads its body from standard input");
  return { kind: "text", text: wordText(input ?? ""), verbatim: true };
}

function asFields(body: RequestBody, headers: readonly Pair[]): RequestBody {
  const type = plainText(headers.find((header) => isNamed(header, "content-type"))?.[1] ?? "");
  const text = body.kind === "text" ? plainText(body.text) : undefined;
  return (text && type && copiedForm(text, type)) || body;
}

function signInStep(signIn: string, options: readonly Option[], { fault }: Context, collected: Collected): Entry {
  const [user = "", password] = signIn.split(/:(.*)/s);
  if (password === undefined && lastOf(options, "user") !== undefined)
    fault("curl asks for the password, so the command does not hold it");
  const credentials = (name: string, secret: string): [Text, Text] => [
    collected.credential(name, wordText(user)),
    collected.credential(secret, wordText(password ?? "")),
  ];
  const aws = lastOf(options, "aws-sigv4");
  const [, region, service] = /^aws:amz:([^:]+):([^:]+)$/i.exec(aws ?? "") ?? [];
  if (region && service) {
    const [key, secret] = credentials("aws_access_key", "aws_secret");
    return step`With AWS signature ${key}: ${secret} for ${wordText(service)} in ${wordText(region)}`;
  }
  if (aws !== undefined) fault("curl's flag --aws-sigv4 was not converted");
  const [name, secret] = credentials("api_user", "api_password");
  return lastOf(options, "digest") === undefined
    ? step`Use basic authentication ${name}: ${secret}`
    : step`With digest authentication ${name}: ${secret}`;
}

function settingSteps(options: readonly Option[], collected: Collected): Entry[] {
  const settings: [string, Text][] = [];
  const proxy = lastOf(options, "proxy");
  if (options.some(([name]) => name.startsWith("location"))) settings.push(["follow_redirects", "true"]);
  if (lastOf(options, "insecure") !== undefined) settings.push(["verify_ssl", "false"]);
  if (proxy)
    settings.push([
      "proxy",
      collected.credential("proxy_url", wordText(/:\/\/|^\0/.test(proxy) ? proxy : `http://${proxy}`)),
    ]);
  for (const [flag, name] of Object.entries(SETTINGS)) {
    const value = lastOf(options, flag);
    if (value && value !== "-1") settings.push([name, wordText(value)]);
  }
  const timeout = lastOf(options, "max-time");
  return [
    ...settings.map(([name, value]) => step`Store ${name} = ${value} in scenario`),
    ...(timeout ? [step`With timeout ${wordText(timeout)}`] : []),
  ];
}

/** A cookie file that one command writes and a later one reads becomes an HTTP session. */
function sessionSteps(options: readonly Option[], { fault }: Context, jars: Set<string>): Entry[] {
  const read = allOf(options, "cookie").find((value) => value && !value.includes("="));
  const written = lastOf(options, "cookie-jar");
  if (written) jars.add(written);
  if (read && !jars.has(read)) fault(`The cookies in ${shownWord(read)} were not converted`);
  const jar = read ?? written;
  return jar ? [step`Use HTTP session ${shownWord(jar)}`] : [];
}
