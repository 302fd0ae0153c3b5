import { createServer } from "node:http";
import { createSecureServer } from "node:http2";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { resolveAddress } from "../../src/http/address.js";
import { proxyFor } from "../../src/http/proxy.js";
import { cases, q, set, table, without } from "../http/cases.js";
import { certificates, echo, listen, startProxy } from "./tls-parts.js";

const { ca, server, files } = certificates();
const ports = {
  plain: await listen(createServer(echo)),
  secure: await listen(
    createSecureServer(
      { ...server, allowHTTP1: true, ca: ca.cert, requestCert: true, rejectUnauthorized: false },
      echo,
    ),
  ),
};
const [forHttp, forHttps, own] = [await startProxy(ports), await startProxy(ports), await startProxy(ports)];
const guarded = await startProxy(ports, { signIn: "ann:p@ss-Zq7" });
const secured = await startProxy(ports, { tls: server });
const closed = createServer();
const closedUrl = `http://127.0.0.1:${await listen(closed)}`;
closed.close();

const { passes, fails } = cases({
  files: { ...files, "a.txt": "content" },
  properties: { ca_file: "certs/ca.pem" },
  env: { HTTP_PROXY: forHttp.url, https_proxy: forHttps.url },
});
const get = (url: string) => `Request "GET" "${url}"`;
const OK = 'Assert status "200"';
const asked = (proxy: { asked: string[] }, line: string) => () =>
  assert.ok(proxy.asked.includes(line), proxy.asked.join());

passes(
  "HTTP_PROXY gets the whole URL",
  [get("http://api.invalid/a?b=1"), 'Assert jsonpath "headers.host" is "api.invalid"'],
  asked(forHttp, "GET http://api.invalid/a?b=1"),
);
passes(
  "HTTPS_PROXY gets a tunnel, with a private CA inside",
  [get("https://api.invalid/a"), OK],
  asked(forHttps, "CONNECT api.invalid:443"),
);
passes("loopback goes direct", [get(`http://127.0.0.1:${ports.plain}/direct`), OK], () =>
  assert.not.match(forHttp.asked.join(), "/direct"),
);
passes(
  "unless proxy is set",
  [set({ proxy: own.url.replace("http://", "") }), get(`https://127.0.0.1:${ports.secure}/`), OK],
  asked(own, `CONNECT 127.0.0.1:${ports.secure}`),
);
fails("a tunnel is verified", [set({ ca_file: "" }), get("https://api.invalid/")], "its certificate is not trusted");
fails("by its own name", [get("https://another.invalid/")], "its certificate is for another name");
passes("HTTP/2 and a client certificate in a tunnel", [
  set({ http2: true, cert_file: "certs/client.pem", key_file: "certs/client.key" }),
  get("https://api.invalid/"),
  `Assert body includes ${q({ version: "2.0", client: "client" })}`,
]);

for (const scheme of ["http", "https"]) {
  const url = `${scheme}://api.invalid`;
  passes(`${scheme}: repeated headers, files, cookies and redirects`, [
    set({ follow_redirects: true }),
    "With headers",
    table(["X-A", "1"], ["X-A", "2"]),
    'With body from file "a.txt"',
    `Request "POST" "${url}/?to=/next"`,
    `Assert body includes ${q({ url: "/next", body: "content", headers: { "x-a": "1, 2", cookie: "a=1; b=2" } })}`,
  ]);
  passes(
    `${scheme}: a sign-in goes to the proxy alone, and is masked`,
    [
      set({ proxy: guarded.url.replace("//", "//ann:p%40ss-Zq7@") }),
      get(url),
      OK,
      'Assert jsonpath "headers.proxy-authorization" does not exist',
      "Print curl",
    ],
    "--proxy",
    without("Zq7"),
  );
  fails(
    `${scheme}: a proxy that wants a sign-in`,
    [set({ proxy: guarded.url }), get(url)],
    "the proxy refused the request with status 407",
  );
  fails(
    `${scheme}: a proxy that is down is named`,
    [set({ proxy: closedUrl }), get(url)],
    `No response from the proxy ${closedUrl}: the connection was refused`,
  );
  passes(`${scheme}: a proxy that itself speaks TLS`, [set({ proxy: secured.url }), get(url), OK]);
}
passes("HTTP/2 in a tunnel of a proxy that speaks TLS", [
  set({ http2: true, proxy: secured.url }),
  get("https://api.invalid/"),
  'Assert jsonpath "version" is "2.0"',
]);
fails(
  "a sign-in in a header would reach the server",
  ['With header "Proxy-Authorization": "Basic YTpi"', get("https://api.invalid/")],
  "cannot be sent through a proxy",
);
fails("a proxy that stays silent", ['With timeout "200ms"', get("https://silent.invalid/")], "within the timeout");
fails(
  "a proxy of another kind",
  [set({ proxy: "socks5://127.0.0.1:1" }), get("http://api.invalid/")],
  "The proxy's address cannot be used",
);

// Going direct would look the name up, so this is asked of the rule itself.
test("NO_PROXY names hosts, domains, ports and ranges", () => {
  const os = { HTTP_PROXY: forHttp.url, NO_PROXY: "a.invalid, .b.invalid,c.invalid:8080 192.0.2.0/25,[2001:db8::1]" };
  const direct = ["a.invalid", "x.a.invalid", "x.b.invalid", "c.invalid:8080", "192.0.2.7", "[2001:db8::1]"];
  const proxied = ["xa.invalid", "c.invalid", "192.0.2.200"];
  const proxyOf = (host: string, setting?: string, variables = os) =>
    proxyFor(resolveAddress(`http://${host}`).origin, setting, variables);
  assert.equal(
    [...direct, ...proxied].filter((host) => proxyOf(host)),
    proxied,
  );
  assert.not.ok(proxyOf("xa.invalid", "none"));
  assert.not.ok(proxyOf("xa.invalid", undefined, { ...os, NO_PROXY: "*" }));
});

test.run();
