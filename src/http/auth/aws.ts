import aws4 from "aws4";
import { percentEncode } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { digestOfBody } from "../body.js";
import { checkedHeader, type Header, headerValue } from "../headers.js";
import type { SentRequest } from "../request.js";
import type { AwsKeys } from "./credentials.js";

/** A proxy or HTTP/2 may drop or change these on the way. */
const UNSIGNED = /^(accept|accept-encoding|content-length|cookie|keep-alive|proxy-.*|te|transfer-encoding|upgrade)$/;

/** The headers of AWS Signature Version 4 for a request. */
export async function signForAws(keys: AwsKeys, { method, address, headers, body }: SentRequest): Promise<Header[]> {
  const { accessKey, secretKey, sessionToken, service, region } = keys;
  // The library signs a digest that it is given, so a file need not be read into memory.
  const own: [string, string | undefined][] = [
    ["X-Amz-Content-Sha256", headerValue(headers, "x-amz-content-sha256") ?? (await digestOfBody(body, "sha256"))],
    ["X-Amz-Date", headerValue(headers, "x-amz-date") ?? new Date().toISOString().replace(/[:-]|\.\d+/g, "")],
    ["X-Amz-Security-Token", headerValue(headers, "x-amz-security-token") ?? sessionToken],
  ];
  const added = own.flatMap(([name, value]) =>
    value && !headerValue(headers, name) ? [checkedHeader(name, value)] : [],
  );
  const signed = new Map<string, string>();
  for (const [typed, value] of [...headers, ...added]) {
    const name = typed.toLowerCase();
    if (!UNSIGNED.test(name)) signed.set(name, signed.has(name) ? `${signed.get(name)},${value.trim()}` : value.trim());
  }
  // The library would escape these itself, and with them the escapes that are there already.
  const path = address.target.replace(/["<>[\\\]^`{|}]/g, percentEncode);
  try {
    const request = { method, path, service, region, headers: Object.fromEntries(signed) };
    const signer = new aws4.RequestSigner(request, { accessKeyId: accessKey, secretAccessKey: secretKey });
    signer.prepareRequest();
    return [...added, checkedHeader("Authorization", signer.authHeader())];
  } catch (error) {
    if (!(error instanceof URIError)) throw error;
    throw new Failure("The address cannot be signed, because a % in it starts no escape", {
      hint: "Write %25 for a percent sign.",
    });
  }
}
