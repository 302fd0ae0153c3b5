import { createSecureContext, rootCertificates, type SecureContext } from "node:tls";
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
    // A private CA is trusted as well as the public ones, not in their place.
    ca: caFile ? [...rootCertificates, pem(caFile, "CERTIFICATE")] : undefined,
    cert: certFile && pem(certFile, "CERTIFICATE"),
    key: certFile && pem(keyFile ?? certFile, "PRIVATE KEY"),
  };
  try {
    return { rejectUnauthorized: verify, secureContext: createSecureContext(options) };
  } catch {
    throw new Failure("The client certificate in cert_file and key_file cannot be used", {
      hint: "Check that the key belongs to the certificate, and that it has no passphrase.",
    });
  }
}
