import { createServer } from "node:http";
import Provider from "oidc-provider";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cases, set, without } from "../http/cases.js";
import { serve } from "../support/server.js";
import { listen } from "./tls-parts.js";

const SECRET = "open sesame:+/%";
const server = createServer();
const issuer = `http://127.0.0.1:${await listen(server)}`;
const client = (id: string, method: string) => ({
  client_id: id,
  client_secret: SECRET,
  token_endpoint_auth_method: method,
  grant_types: ["client_credentials"],
  response_types: [],
  redirect_uris: [],
});
const provider = new Provider(issuer, {
  clients: [client("by:basic", "client_secret_basic")],
  // Otherwise it takes either way from any client.
  clientAuthMethods: ["client_secret_basic"],
  ttl: { ClientCredentials: 600 },
  features: {
    clientCredentials: { enabled: true },
    devInteractions: { enabled: false },
    resourceIndicators: { getResourceServerInfo: (_: unknown, audience: string) => ({ scope: "read", audience }) },
  },
});
server.on("request", provider.callback());

const api = await serve({
  "/me": async ({ headers, method }, response) => {
    const token = await provider.ClientCredentials.find(`${headers.authorization}`.replace("Bearer ", ""));
    if (!token) return void response.writeHead(401).end();
    if (method === "DELETE") await token.destroy();
    return { client: token.clientId, audience: token.aud };
  },
});
const { passes, fails } = cases({
  properties: {
    base_url: api.url,
    "auth.type": "oauth2",
    "auth.token_url": `${issuer}/token`,
    "auth.client_id": "by:basic",
    "auth.client_secret": SECRET,
  },
});
const ME = 'Request "GET" "/me"';
const KNOWN = 'Assert jsonpath "client" is "by:basic"';

passes("the client in HTTP Basic", [set({ "auth.client_authentication": "basic" }), ME, KNOWN]);
passes("with no setting, Basic follows the refused form", [ME, KNOWN]);
fails("the form alone is refused", [set({ "auth.client_authentication": "body" }), ME], "was refused with status 40");
fails("a wrong secret", [set({ "auth.client_secret": "wrong-one" }), ME], "invalid_client", without("wrong-one"));
passes("a further field", [set({ "auth.field.resource": "urn:shop" }), ME, 'Assert jsonpath "audience" is "urn:shop"']);
passes("a token is revoked", ['Request "DELETE" "/me"', KNOWN, ME, 'Assert status "401"']);
passes("the next scenario has a new one", [ME, KNOWN], () =>
  assert.is.not(api.requests.at(-1)?.headers.authorization, api.requests.at(-2)?.headers.authorization),
);

test.run();
