import { execFileSync } from "node:child_process";
import { createServer } from "node:https";
import { test } from "uvu";
import { cases, set } from "../http/cases.js";
import { ends, project, scenarios, totals } from "../support/project.js";
import { certificates, echo, listen } from "./tls-parts.js";

const { ca, server, misnamed, client, files } = certificates();
const start = async (options: object) => `https://127.0.0.1:${await listen(createServer(options, echo))}`;
const ordinary = await start(server);
const wrongName = await start(misnamed);
const mutual = await start({ ...server, ca: ca.cert, requestCert: true });
const curious = await start({ ...server, ca: ca.cert, requestCert: true, rejectUnauthorized: false });
const openssl = (args: string) =>
  execFileSync("openssl", [...args.split(" "), "-passout", "pass:open-sesame"], { cwd: project(files).dir });
const locked = {
  "certs/client.p12": openssl("pkcs12 -export -in certs/client.pem -inkey certs/client.key"),
  "certs/locked.key": openssl("pkey -aes256 -in certs/client.key"),
  "certs/notes.p12": "hello",
};
const { passes, fails } = cases({
  files: { ...files, ...locked, "certs/both.pem": client.cert + client.key, "certs/notes.txt": "hello" },
});

const get = (url: string) => `Request "GET" "${url}"`;
const OK = 'Assert status "200"';
const IS_CLIENT = 'Assert jsonpath "client" is "client"';
const withCertificate = set({ cert_file: "certs/client.pem", key_file: "certs/client.key" });

for (const http2 of [false, true]) {
  const named = (name: string) => `${name} (http2 = ${http2})`;
  const plain = set({ http2 });
  const trusting = set({ http2, ca_file: "certs/ca.pem" });
  fails(named("an unknown CA is refused"), [plain, get(ordinary)], "its certificate is not trusted", "ca_file");
  passes(named("ca_file trusts it"), [trusting, get(ordinary), OK]);
  passes(named("verify_ssl = false skips the check"), [plain, set({ verify_ssl: false }), get(wrongName), OK]);
  fails(named("only for its own scenario"), [plain, get(wrongName)], "its certificate is not trusted");
  fails(named("a certificate for another name"), [trusting, get(wrongName)], "its certificate is for another name");
  fails(
    named("a Host header does not change which name is checked"),
    [trusting, 'With header "Host": "other.invalid"', get(wrongName)],
    "for another name",
  );
  passes(named("a client certificate"), [trusting, withCertificate, get(mutual), IS_CLIENT]);
  fails(named("a missing client certificate"), [trusting, get(mutual)], "cert_file");
  fails(
    named("an untrusted client certificate"),
    [trusting, set({ cert_file: "certs/stranger.pem", key_file: "certs/stranger.key" }), get(mutual)],
    "cert_file",
  );
  passes(named("a client certificate is not shown to another origin"), [
    trusting,
    withCertificate,
    set({ base_url: mutual, follow_redirects: true }),
    [curious, `/?to=${curious}`].flatMap((url) => [get(url), 'Assert jsonpath "client" does not exist']),
  ]);
}

const trusting = set({ ca_file: "certs/ca.pem" });
passes("one file may hold the certificate and its key", [
  trusting,
  set({ cert_file: "certs/both.pem" }),
  get(mutual),
  IS_CLIENT,
]);
fails(
  "a key of another certificate",
  [trusting, withCertificate, set({ key_file: "certs/stranger.key" }), get(mutual)],
  "Check that the key belongs to the certificate",
);
for (const certificate of [
  { cert_file: "certs/client.p12" },
  { cert_file: "certs/client.pem", key_file: "certs/locked.key" },
]) {
  const file = certificate.key_file ?? certificate.cert_file;
  const using = (cert_passphrase: string) => [trusting, set({ ...certificate, cert_passphrase }), get(mutual)];
  passes(`${file} with its passphrase`, [...using("open-sesame"), IS_CLIENT]);
  fails(`${file} with a wrong one`, using("wrong-one"), `The passphrase does not open ${file}`);
  fails(`${file} with none`, using(""), `${file} needs a passphrase`);
}
fails(
  "a .p12 file that is none",
  [set({ cert_file: "certs/notes.p12" }), get(mutual)],
  "cannot be read as a certificate",
);
fails("a certificate with no key", [set({ cert_file: "certs/client.pem" }), get(mutual)], "holds no private key");
fails("a missing CA file", [set({ ca_file: "certs/none.pem" }), get(ordinary)], "certs/none.pem");
fails("a CA file with no certificate", [set({ ca_file: "certs/notes.txt" }), get(ordinary)], "holds no certificate");
fails("http to a TLS port", [get(ordinary.replace("https", "http"))], "https://");

test("ca_file adds to NODE_EXTRA_CA_CERTS", async () => {
  const other = certificates();
  const made = project({
    "ca.pem": ca.cert,
    "extra.pem": other.ca.cert,
    "env/default/a.properties": "ca_file = ca.pem",
    "specs/a.spec": scenarios([get(ordinary)], [get(await start(other.server))]),
  });
  ends(await made.run("specs/", { env: { NODE_EXTRA_CA_CERTS: made.path("extra.pem") } }), 0, totals(2, 0));
  ends(await made.run("specs/", { env: { NODE_EXTRA_CA_CERTS: made.path("none.pem") } }), 1, totals(1, 1));
});

test.run();
