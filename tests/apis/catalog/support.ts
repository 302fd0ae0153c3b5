import { request } from "node:http";
import { type Project, project, until } from "../../support/project.js";
import { type Route, serve } from "../../support/server.js";

export const PASSWORD = "open-sesame";

interface Parts {
  type?: string;
  headers?: string[];
  /** As "name type required". */
  parameters?: string[];
  body?: string[];
}

/** An endpoint doc with plain titles. `line` is its method line. */
export function doc(line: string, { type, headers, parameters, body }: Parts = {}) {
  const table = (title: string, rows?: string[]) =>
    rows
      ? [title, "| Name | Type | Required |", "|---|---|---|", ...rows.map((row) => `|${row.split(" ").join("|")}|`)]
      : [];
  return [
    line.replace(/^\w+ (http:\/\/[^/]+)?/, ""),
    "What it does",
    line,
    ...(type ? ["Content type", `| ${type}`] : []),
    ...table("Headers", headers),
    ...table("Parameters", parameters),
    ...table("Body payload", body),
    "",
  ].join("\n");
}

export function config(values: object) {
  return JSON.stringify({ config: values });
}

export function storedTokens(life: number, number = 0) {
  const expiry = Math.floor(Date.now() / 1000) + life;
  return `access_token=access-${number}\nid_token=identity-${number}\nrefresh_token=refresh-${number}\nexpires_at=${expiry}\n`;
}

/** An API with a sign-in. /private takes only the latest access token, and each refresh token works once. */
export async function backend(routes: Record<string, Route> = {}) {
  const state = { issued: 0, refreshes: true, signsIn: true, accepts: true, life: 3600 };
  const refuse: Route = (_, response) => {
    response.statusCode = 401;
    return { message: "no" };
  };
  const issue = () => {
    const number = ++state.issued;
    const tokens = {
      AccessToken: `access-${number}`,
      IdToken: `identity-${number}`,
      RefreshToken: `refresh-${number}`,
    };
    return { AuthenticationResult: { ...tokens, ExpiresIn: state.life } };
  };
  const server = await serve({
    "/v1/auth/signin": (request, response) =>
      state.signsIn && JSON.parse(request.body).password === PASSWORD ? issue() : refuse(request, response),
    "/v1/auth/refresh": (request, response) =>
      state.refreshes && JSON.parse(request.body).refreshToken === `refresh-${state.issued}`
        ? issue()
        : refuse(request, response),
    "/private": (request, response) =>
      state.accepts && request.headers["access-token"] === `access-${state.issued}`
        ? { ok: true }
        : refuse(request, response),
    ...routes,
  });
  const files = {
    "api/auth-signin.md": doc(`POST ${server.url}/v1/auth/signin`, { body: ["username string", "password string"] }),
    "api/config/auth-signin.json": config({ body: { username: "ann", password: PASSWORD } }),
    "api/private.md": doc(`GET ${server.url}/private`),
    "api/echo.md": doc(`GET ${server.url}/echo`),
  };
  const last = () => server.requests[server.requests.length - 1];
  /** The paths asked for since the last look. */
  const paths = () => server.requests.splice(0).map(({ path }) => path.replace("/v1/auth", ""));
  return { ...server, state, files, last, paths };
}

export function catalog(files: Record<string, string | Buffer>) {
  return project({ "env/default/default.properties": "catalog = api\n", ...files });
}

interface CallOptions {
  headers?: Record<string, string>;
  body?: string | Buffer | object;
}

/** Starts the gateway on a free port. `call` takes a line such as "GET /api/echo". */
export async function gateway(folder: Project, flags = "") {
  const started = folder.start(`api serve --port 0 ${flags}`);
  await until(() => started.seen.stdout.includes("\n") || started.child.exitCode !== null);
  const port = Number(/^Listening on http:\/\/.*:(\d+)$/m.exec(started.seen.stdout)?.[1]);
  if (!port) throw new Error(started.seen.output);
  const call = (line: string, { headers, body }: CallOptions = {}) =>
    new Promise<{ status?: number; text: string; json: ReturnType<typeof JSON.parse>; allow?: string }>(
      (resolve, reject) => {
        const [method, path] = line.split(" ");
        request({ host: "127.0.0.1", port, method, path, headers, agent: false }, async (response) => {
          const text = Buffer.concat(await response.toArray()).toString();
          resolve({ status: response.statusCode, text, json: text && JSON.parse(text), allow: response.headers.allow });
        })
          .on("error", reject)
          .end(typeof body === "object" && !Buffer.isBuffer(body) ? JSON.stringify(body) : body);
      },
    );
  const stop = () => {
    started.child.kill();
    return started.done;
  };
  return { port, call, stop };
}
