import type { CompressCallback, ZlibOptions } from "node:zlib";
import { once } from "../base/once.js";
import { codeOf, Failure } from "../base/problems/failure.js";
import { headerValues } from "./headers.js";
import { type RawResponse, responseTooLarge } from "./transport.js";

const zlib = once(() => import("node:zlib"));
const MAX_CODINGS = 5;

/** The body, unpacked to no more than `limit` bytes. */
export async function unpackBody({ bytes: packed, headers }: RawResponse, limit: number): Promise<Buffer> {
  let bytes = packed;
  const codings = headerValues(headers, "content-encoding").flatMap((value) => value.toLowerCase().split(","));
  if (codings.length > MAX_CODINGS) {
    throw new Failure(`The response is packed more often than the limit of ${MAX_CODINGS} times`, {
      hint: "Look at its Content-Encoding header.",
    });
  }
  for (const coding of codings.reverse()) if (bytes.length) bytes = await unpack(bytes, coding.trim(), limit);
  return bytes;
}

async function unpack(bytes: Buffer, coding: string, limit: number): Promise<Buffer> {
  const { gunzip, inflate, inflateRaw, brotliDecompress } = await zlib();
  // Some servers send "deflate" without its two-byte header.
  const wrapped = bytes.length > 1 && ((bytes[0] ?? 0) & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0;
  const unpackers: Record<string, (bytes: Buffer, options: ZlibOptions, done: CompressCallback) => void> = {
    gzip: gunzip,
    "x-gzip": gunzip,
    deflate: wrapped ? inflate : inflateRaw,
    br: brotliDecompress,
  };
  if (coding === "zstd" || coding === "compress") {
    throw new Failure(`The response is packed with ${coding}, which cannot be unpacked`, {
      hint: "Ask only for gzip, deflate or br in the Accept-Encoding header.",
    });
  }
  const unpacker = Object.entries(unpackers).find(([name]) => name === coding)?.[1];
  if (!unpacker) return bytes;
  return new Promise((resolve, reject) => {
    unpacker(
      bytes,
      { maxOutputLength: Math.max(limit, 1), chunkSize: bytes.length > 4096 ? 256 * 1024 : undefined },
      (error, result) => {
        if (!error) resolve(result);
        else if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") reject(responseTooLarge(limit));
        else
          reject(
            new Failure(`The response says that it is packed with ${coding}, but it cannot be unpacked`, {
              hint: "The server sent a damaged body, or a wrong Content-Encoding header.",
            }),
          );
      },
    );
  });
}
