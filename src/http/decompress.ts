import { promisify } from "node:util";
import type { CompressCallback, ZlibOptions } from "node:zlib";
import { once } from "../base/once.js";
import { codeOf, Failure } from "../base/problems/failure.js";
import { type Header, headerValues } from "./headers.js";
import { responseTooLarge } from "./network-errors.js";

const zlib = once(() => import("node:zlib"));
const MAX_CODINGS = 5;

export function mayBeCompressed(headers: readonly Header[]): boolean {
  return headers.some(({ 0: name, 1: value }) => /^(?:content|transfer)-encoding$/i.test(name) && value !== "chunked");
}

/** The body, decompressed to no more than `limit` bytes. A `partial` one may end anywhere. */
export async function decompress(body: Buffer, headers: Header[], limit: number, partial: boolean): Promise<Buffer> {
  let bytes = body;
  const codings = ["content-encoding", "transfer-encoding"]
    .flatMap((name) => headerValues(headers, name))
    .flatMap((value) => value.toLowerCase().split(","))
    .map((coding) => coding.trim())
    .filter((coding) => coding !== "chunked");
  if (codings.length > MAX_CODINGS) {
    throw new Failure(`The response is compressed more often than the limit of ${MAX_CODINGS} times`, {
      hint: "Look at its Content-Encoding header.",
    });
  }
  for (const coding of codings.reverse()) if (bytes.length) bytes = await decode(bytes, coding, limit, partial);
  return bytes;
}

async function decode(bytes: Buffer, coding: string, limit: number, partial: boolean): Promise<Buffer> {
  const { gunzip, inflate, inflateRaw, brotliDecompress, constants } = await zlib();
  // Some servers send "deflate" without its two-byte header.
  const wrapped = bytes.length > 1 && ((bytes[0] ?? 0) & 0x0f) === 8 && bytes.readUInt16BE() % 31 === 0;
  const decoders: Record<string, (bytes: Buffer, options: ZlibOptions, done: CompressCallback) => void> = {
    gzip: gunzip,
    "x-gzip": gunzip,
    deflate: wrapped ? inflate : inflateRaw,
    br: brotliDecompress,
  };
  if (coding === "zstd" || coding === "compress") {
    throw new Failure(`The response is compressed with ${coding}, which cannot be decompressed`, {
      hint: "Ask only for gzip, deflate or br in the Accept-Encoding header.",
    });
  }
  const decoder = Object.entries(decoders).find(([name]) => name === coding)?.[1];
  if (!decoder) return bytes;
  const flush = coding === "br" ? constants.BROTLI_OPERATION_FLUSH : constants.Z_SYNC_FLUSH;
  const options = {
    maxOutputLength: Math.max(limit, 1),
    chunkSize: bytes.length > 4096 ? 256 * 1024 : undefined,
    finishFlush: partial ? flush : undefined,
  };
  return promisify(decoder)(bytes, options).catch((error) => {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") throw responseTooLarge(limit);
    throw new Failure(`The response says that it is compressed with ${coding}, but it cannot be decompressed`, {
      hint: "The server sent a damaged body, or a wrong Content-Encoding header.",
    });
  });
}
