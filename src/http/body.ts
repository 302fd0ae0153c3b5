import { createReadStream } from "node:fs";
import { basename, extname } from "node:path";
import { Failure } from "../base/problems/failure.js";

export interface FilePart {
  /** Absolute. */
  path: string;
  size: number;
}

export interface Upload extends FilePart {
  contentType?: string;
}

/** A form field holds text or a file. Text with a content type of its own, `textType`, makes the form multipart. */
export type FormField = readonly [name: string, value: string | Upload] & { textType?: string };

/** Files stay on disk and are streamed, so a body of any size can be sent, and sent again. */
export interface Body {
  parts: readonly (Buffer | FilePart)[];
  size: number;
  /** The fields, if it is a multipart form. */
  fields?: readonly FormField[];
}

const CONTENT_TYPES: Record<string, string> = {
  ".csv": "text/csv",
  ".gif": "image/gif",
  ".gz": "application/gzip",
  ".html": "text/html",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".json": "application/json",
  ".jsonl": "application/x-ndjson",
  ".md": "text/markdown",
  ".ndjson": "application/x-ndjson",
  ".pdf": "application/pdf",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".webp": "image/webp",
  ".xml": "application/xml",
  ".yaml": "application/yaml",
  ".yml": "application/yaml",
  ".zip": "application/zip",
};

export function contentTypeOf(path: string): string {
  return CONTENT_TYPES[extname(path).toLowerCase()] ?? "application/octet-stream";
}

export function bodyOf(...parts: (string | Buffer | FilePart)[]): Body {
  const bytes = parts.map((part) => (typeof part === "string" ? Buffer.from(part) : part));
  return {
    parts: bytes,
    size: bytes.reduce((sum, part) => sum + (Buffer.isBuffer(part) ? part.length : part.size), 0),
  };
}

/** `type` is the request's own multipart content type, if it has one. */
export function multipart(fields: readonly FormField[], type = "multipart/form-data"): { body: Body; type: string } {
  const given = /boundary="?([^";]+)/i.exec(type)?.[1];
  const boundary = given ?? `specrun-${Math.random().toString(36).slice(2)}${Math.random().toString(36).slice(2)}`;
  // Escaped as browsers do, so that a name cannot end its header.
  const quoted = (name: string): string => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = fields.flatMap(({ 0: name, 1: value, textType }) => {
    const start = `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`;
    if (typeof value === "string")
      return [`${start}${textType ? `\r\nContent-Type: ${textType}` : ""}\r\n\r\n${value}\r\n`];
    const fileType = value.contentType ?? contentTypeOf(value.path);
    return [`${start}; filename=${quoted(basename(value.path))}\r\nContent-Type: ${fileType}\r\n\r\n`, value, "\r\n"];
  });
  return {
    body: { ...bodyOf(...parts, `--${boundary}--\r\n`), fields },
    type: given ? type : `${type}; boundary=${boundary}`,
  };
}

const PIECE_SIZE = 64 * 1024;

/** The body's bytes, in pieces that are small but never empty. */
export async function* readBody({ parts }: Body): AsyncGenerator<Buffer> {
  for (const part of parts) {
    if (Buffer.isBuffer(part)) {
      for (let at = 0; at < part.length; at += PIECE_SIZE) yield part.subarray(at, at + PIECE_SIZE);
    } else if (part.size) {
      const file = createReadStream(part.path, { end: part.size - 1, highWaterMark: PIECE_SIZE });
      yield* file;
      if (file.bytesRead < part.size)
        throw new Failure("A file became shorter while it was being sent", {
          hint: "Send it once it has been written.",
        });
    }
  }
}

/** In hex. `algorithm` is one of Node's. */
export async function digestOfBody(body: Body | undefined, algorithm: string): Promise<string> {
  const hash = (await import("node:crypto")).createHash(algorithm);
  if (body) for await (const piece of readBody(body)) hash.update(piece);
  return hash.digest("hex");
}

/** The body for a reader: its text, with each file named and not shown. */
export function describeBody(body: Body, maxBytes?: number): string {
  return body.parts
    .map((part) => (Buffer.isBuffer(part) ? part.toString("utf8", 0, maxBytes) : `<the file ${basename(part.path)}>`))
    .join("");
}
