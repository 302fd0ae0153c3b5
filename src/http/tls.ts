import { readFileSync } from "node:fs";
import tls, { type SecureContext } from "node:tls";
import { Failure } from "../base/problems/failure.js";
import type { ProjectFiles } from "../project/files.js";
import type { Connection } from "./client.js";

export interface TlsOptions {
  rejectUnauthorized: boolean;
  secureContext?: SecureContext;
}

export function tlsOptions({ verify, caFile, certFile, keyFile }: Connection, files: ProjectFiles): TlsOptions {
  if (!caFile && !certFile && !keyFile) return { rejectUnauthorized: verify };
  const pem = (path: string, kind: string): string => {
    const text = files.readText(path);
    if (new RegExp(`-----BEGIN [A-Z ]*${kind}-----`).test(text)) return text;
    throw new Failure(`${files.display(path)} holds no ${kind.toLowerCase()}`, {
      hint: `Give a PEM file, which has a line -----BEGIN ${kind}-----.`,
    });
  };
  if (keyFile && !certFile) throw new Failure("key_file is set, but cert_file is not", { hint: "Set both." });
  const options = {
    // A private CA is trusted as well as the others, not in their place.
    ca: caFile ? [...defaultCertificates(), pem(caFile, "CERTIFICATE")] : undefined,
    cert: certFile && pem(certFile, "CERTIFICATE"),
    key: certFile && pem(keyFile ?? certFile, "PRIVATE KEY"),
  };
  try {
    return { rejectUnauthorized: verify, secureContext: tls.createSecureContext(options) };
  } catch {
    throw new Failure("The client certificate in cert_file and key_file cannot be used", {
      hint: "Check that the key belongs to the certificate, and that it has no passphrase.",
    });
  }
}

/** What Node trusts until it is given a list. Before 22.15 it cannot say so itself. */
function defaultCertificates(): readonly string[] {
  if ("getCACertificates" in tls && typeof tls.getCACertificates === "function") return tls.getCACertificates();
  try {
    return [...tls.rootCertificates, readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? "", "utf8")];
  } catch {
    // The variable is not set, or Node has warned of its file already.
    return tls.rootCertificates;
  }
}
