import { Failure } from "../../base/problems/failure.js";

interface Format {
  name: string;
  extension: RegExp;
  /** Tells it by its start, where the name does not. */
  looks: RegExp;
  /** The kind of import that reads it. */
  kind?: string;
  wayIn(file: string): string;
}

const BY_CURL = 'in a file, and run "specrun import curl" on that file.';
const METHOD = "(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)";

/** Other tools' files, the most telling first. */
const FORMATS: readonly Format[] = [
  {
    name: "a HAR file, which records a browser's requests",
    extension: /\.har$/i,
    looks: /^\s*\{\s*"log"\s*:\s*\{/,
    wayIn: () => `Open it in a browser's network panel, choose "Copy all as cURL", save the text ${BY_CURL}`,
  },
  {
    name: "a Postman collection",
    extension: /\.postman_collection(\.json)?$/i,
    looks: /^\s*\{[^\0]*?("_postman_id"|schema\.(get)?postman\.com\/(json\/)?collection)/,
    kind: "postman",
    wayIn: (file) => `Run: specrun import postman ${file} --out my-tests`,
  },
  {
    name: "an OpenAPI description",
    extension: /(^|[\\/.])(openapi|swagger)\.(json|ya?ml)$/i,
    looks: /(^|[{,]\s*")(openapi|swagger)"?\s*:\s*["']?[23]\./m,
    kind: "openapi",
    wayIn: (file) => `Run: specrun import openapi ${file} --out my-tests`,
  },
  {
    name: "a Bruno file",
    extension: /\.bru$/i,
    looks: /^\s*meta\s*\{/,
    wayIn: () => 'In Bruno, export the collection in Postman\'s format, and run "specrun import postman" on that file.',
  },
  {
    name: "a Hurl file",
    extension: /\.hurl$/i,
    looks: new RegExp(`^${METHOD} \\S[^\\0]*^HTTP(/[\\d.]+)? (\\d{3}|\\*)\\s*$`, "m"),
    wayIn: (file) =>
      `"hurl --curl requests.txt ${file}" runs it, and saves its requests. Then run: specrun import curl requests.txt`,
  },
  {
    name: "an .http file, as REST Client and JetBrains editors use",
    extension: /\.(http|rest)$/i,
    looks: new RegExp(`^${METHOD} (https?://|\\{\\{|/)`, "m"),
    wayIn: () => `In your editor, copy each request as cURL, save the commands ${BY_CURL}`,
  },
];

/** Throws if a file has another tool's format, and says how to bring it in. `kind` is the import that was asked for. */
export function refuseOtherFormat(file: string, { text = "", kind }: { text?: string; kind?: string } = {}): void {
  const start = text.slice(0, 4096);
  const format =
    FORMATS.find(({ extension }) => extension.test(file)) ?? FORMATS.find(({ looks }) => looks.test(start));
  if (!format || (kind && format.kind === kind)) return;
  const limit = format.kind ? "" : ". specrun does not read that format";
  throw new Failure(`${file} is ${format.name}${limit}`, { hint: format.wayIn(/\s/.test(file) ? `"${file}"` : file) });
}
