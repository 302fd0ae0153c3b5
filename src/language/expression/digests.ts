import { once } from "../../base/once.js";
import type { ExpressionFunction } from "./call.js";

const crypto = once(() => import("node:crypto"));
const ALGORITHMS = { md5: "MD5", sha1: "SHA-1", sha256: "SHA-256", sha512: "SHA-512" };

/** `!{sha256:TEXT}` and its kin. A name is `hmac` or not, an algorithm, `file` or not, and `base64` or not. */
export const digestFunctions: readonly ExpressionFunction[] = Object.entries(ALGORITHMS).flatMap(([algorithm, title]) =>
  ["", "hmac"].flatMap((keyed) =>
    ["", "file"].flatMap((ofFile) =>
      (["", "base64"] as const).map((encoding): ExpressionFunction => {
        const name = keyed + algorithm + ofFile + encoding;
        const count = keyed ? 2 : 1;
        return {
          name,
          usage: `!{${name}${keyed && ":KEY"}:${ofFile ? "PATH" : "TEXT"}}`,
          help: `The ${title} ${keyed ? "HMAC" : "digest"} of ${ofFile ? "a file's bytes" : "the text"}, in ${encoding ? "Base64" : "hex"}.`,
          least: count,
          most: count,
          async call(args, { scope: { files } }) {
            const { createHash, createHmac } = await crypto();
            const last = args.at(-1) ?? "";
            const hash = keyed ? createHmac(algorithm, args[0] ?? "") : createHash(algorithm);
            hash.update(ofFile ? files.readBytes(files.resolve(last)) : last);
            return hash.digest(encoding || "hex");
          },
        };
      }),
    ),
  ),
);
