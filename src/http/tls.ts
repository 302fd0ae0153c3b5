import { readFileSync } from "node:fs";
import tls, { type SecureContext } from "node:tls";
import { Failure, messageOf } from "../base/problems/failure.js";
import { tryText, withPlainLineEnds } from "../project/decode.js";
import type { ProjectFiles } from "../project/files.js";
import type { Connection } from "./client.js";

export interface TlsOptions {
  rejectUnauthorized: boolean;
  secureContext?: SecureContext;
}

export function tlsOptions(
  { verify, caFile, certFile, keyFile, passphrase }: Connection,
  files: ProjectFiles,
): TlsOptions {
  if (!caFile && !certFile && !keyFile) return { rejectUnauthorized: verify };
  const pem = (path: string, kind: string): string => {
    const text = withPlainLineEnds(tryText(files.readBytes(path)) ?? "");
    if (new RegExp(`-----BEGIN [A-Z ]*${kind}-----`).test(text)) return text;
    throw new Failure(`${files.display(path)} holds no ${kind.toLowerCase()}`, {
      hint: `Give a PEM file, which has a line -----BEGIN ${kind}-----.${path === certFile ? " A PKCS #12 file's name must end in .p12 or .pfx." : ""}`,
    });
  };
  if (keyFile && !certFile) throw new Failure("key_file is set, but cert_file is not", { hint: "Set both." });
  const isBundle = /\.(p12|pfx)$/i.test(certFile ?? "");
  if (isBundle && keyFile) {
    throw new Failure("key_file is set, but cert_file is a .p12 file, which holds its own key", {
      hint: "Remove key_file.",
    });
  }
  const options = {
    // A private CA is trusted as well as the others, not in their place.
    ca: caFile ? [...defaultCertificates(), pem(caFile, "CERTIFICATE")] : undefined,
    pfx: certFile && isBundle ? files.readBytes(certFile) : undefined,
    cert: certFile && !isBundle ? pem(certFile, "CERTIFICATE") : undefined,
    key: certFile && !isBundle ? pem(keyFile ?? certFile, "PRIVATE KEY") : undefined,
    passphrase,
  };
  try {
    return { rejectUnauthorized: verify, secureContext: tls.createSecureContext(options) };
  } catch (error) {
    const file = files.display(keyFile ?? certFile ?? caFile ?? "");
    const why = messageOf(error);
    if (isBundle ? /mac verify/i.test(why) : options.key?.includes("ENCRYPTED") && !/mismatch/i.test(why)) {
      throw new Failure(passphrase ? `The passphrase does not open ${file}` : `${file} needs a passphrase`, {
        hint: "Give it in the setting cert_passphrase, or client.NAME.cert_passphrase for a named client.",
      });
    }
    if (isBundle) {
      throw new Failure(`${file} cannot be read as a certificate with its key`, {
        hint: "Export it again with its private key, and choose AES encryption: the older RC2 is not supported.",
      });
    }
    throw new Failure("The client certificate in cert_file and key_file cannot be used", {
      hint: "Check that the key belongs to the certificate.",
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
