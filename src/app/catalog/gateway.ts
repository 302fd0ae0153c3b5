import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { callEndpoint } from "../../apis/catalog/call.js";
import { type Catalog, UnknownEndpoint } from "../../apis/catalog/catalog.js";
import { isAboutTokens, SIGN_IN } from "../../apis/catalog/endpoint.js";
import { BadInput } from "../../apis/catalog/field-types.js";
import { issuedBy, NoToken } from "../../apis/catalog/sign-in.js";
import { isSuccess, jsonOf } from "../../apis/catalog/token-reply.js";
import { isObject, type Json, type JsonObject, jsonText } from "../../base/data/json.js";
import { codeOf, Failure, messageOf } from "../../base/problems/failure.js";
import { Secrets } from "../../base/secrets/secrets.js";
import { quote } from "../../base/words.js";
import { isLoopback } from "../../http/address.js";
import { NoResponse } from "../../http/network-errors.js";
import { Scenario } from "../../runner/scenario/scenario.js";
import { SpecState } from "../../runner/scenario/shared.js";
import { checkCaller, Refused, readBody } from "./gateway-guard.js";
import { callInputs, fieldsIn, signInInputs } from "./gateway-inputs.js";

interface Env {
  Bindings: HttpBindings;
  Variables: { scenario: Scenario };
}

export interface Gateway {
  url: string;
  close(): void;
}

/** Offers a catalog's endpoints over HTTP. `base` gives the settings and values, and is told of warnings. */
export async function startGateway(catalog: Catalog, base: Scenario, host: string, port: number): Promise<Gateway> {
  const accessKey = await base.settings.text("gateway_access_key");
  if (accessKey) base.mask(accessKey);
  else if (!isLoopback(host)) {
    throw new Failure(
      `On ${host}, other machines could use your credentials, so the setting gateway_access_key is needed`,
      {
        hint: "Set it to a long random text, which callers send as a bearer token. Or leave out --host.",
      },
    );
  }
  const app = gatewayApp(catalog, base, host, accessKey);
  // What cannot be made into a request has a Host or a target that is no address.
  const errorHandler = (): Response => reply(403, { status: "error", message: "This is not the gateway's address" });
  const server = createServer(getRequestListener(app.fetch, { errorHandler }));
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const busy = codeOf(error) === "EADDRINUSE";
    throw new Failure(`Cannot listen on ${host}:${port}: ${busy ? "the port is in use" : messageOf(error)}`, {
      hint: busy ? "Choose another with --port. --port 0 takes a free one." : "Check --host and --port.",
    });
  }
  server.on("error", (error) => base.warn(`A caller could not be accepted: ${error.message}`));
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

function gatewayApp(catalog: Catalog, base: Scenario, host: string, accessKey: string | undefined): Hono<Env> {
  const hide = (context: Context<Env>, value: Json): Json =>
    masked(value, (text) => context.var.scenario.run.secrets.mask(catalog.secrets.mask(text)));
  const bodyOf = async ({ env }: Context<Env>): Promise<JsonObject> => fieldsIn(await readBody(env.incoming));
  const app = new Hono<Env>();

  app.use((context, next) => {
    // Each call has its own cookies, and its own secrets, so that no caller decides what is masked for another.
    const run = { ...base.run, secrets: new Secrets() };
    context.set("scenario", new Scenario(run, new SpecState(), base.log));
    checkCaller(context.env.incoming, host, accessKey);
    return next();
  });

  app.all("/api/auth", async (context, next) => {
    const endpoint = await catalog.find(SIGN_IN);
    if (!endpoint) return next();
    checkMethod(context, "POST");
    const inputs = signInInputs(endpoint, await bodyOf(context));
    issuedBy(await callEndpoint(catalog, context.var.scenario, { endpoint, inputs }));
    return reply(200, { status: "success", message: "Signed in" });
  });

  app.all("/api/:name{.+}", async (context) => {
    const name = context.req.param("name");
    const endpoint = await catalog.endpoint(name);
    if (isAboutTokens(endpoint))
      throw new Refused(404, `${quote(name)} is not offered. To sign in, use POST /api/auth`);
    checkMethod(context, endpoint.method);
    const inputs = callInputs(endpoint, new URL(context.req.url).searchParams, await bodyOf(context));
    const response = await callEndpoint(catalog, context.var.scenario, { endpoint, inputs, replacesTokens: true });
    const json = jsonOf(response);
    const data = hide(context, json === undefined ? response.text : json);
    if (isSuccess(response)) return reply(200, { status: "success", data });
    const status = response.status >= 200 && response.status < 600 ? response.status : 502;
    return reply(status, { status: "error", message: `The backend answered with status ${response.status}`, data });
  });

  app.notFound(() => reply(404, { status: "error", message: "Nothing is here. An endpoint is at /api/NAME" }));
  app.onError((error, context) => {
    const { span, hint } = error instanceof Failure ? error.explanation : {};
    const message = hide(context, span ? `${span.file}:${span.line}: ${error.message}` : error.message);
    const status = statusOf(error, context.var.scenario);
    if (error instanceof Failure && (status === 500 || error instanceof NoToken)) base.warn(String(message), hint);
    return reply(status, { status: "error", message }, error instanceof Refused ? error.headers : {});
  });
  return app;
}

function checkMethod(context: Context<Env>, method: string): void {
  if (context.env.incoming.method !== method) throw new Refused(405, `Call this with ${method}`, { Allow: method });
}

function statusOf(error: Error, { http }: Scenario): number {
  if (error instanceof Refused) return error.status;
  if (error instanceof BadInput) return 400;
  if (error instanceof NoToken) return 401;
  if (error instanceof UnknownEndpoint) return 404;
  if (error instanceof NoResponse) return error.timedOut ? 504 : 502;
  // The request left, but what came back could not be read: it was too large, say.
  return http.lastRequest && !http.last ? 502 : 500;
}

function reply(status: number, body: JsonObject, headers: Record<string, string> = {}): Response {
  return new Response(status === 304 ? null : jsonText(body), {
    status,
    headers: {
      "Content-Type": "application/json",
      "Cache-Control": "no-store",
      "X-Content-Type-Options": "nosniff",
      ...headers,
    },
  });
}

/** Masks value by value, so that the result is still JSON, and no escape hides a secret. */
function masked(value: Json, mask: (text: string) => string): Json {
  if (typeof value === "string") return mask(value);
  if (Array.isArray(value)) return value.map((item) => masked(item, mask));
  if (isObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [mask(key), masked(item, mask)]));
  const text = mask(String(value));
  return text === String(value) ? value : text;
}
