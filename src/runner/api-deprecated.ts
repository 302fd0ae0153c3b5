import type { Json } from "../base/data/json.js";
import type { Match } from "../base/paths/match.js";
import type { Response } from "./api.js";

// Inner parts that step code can reach. They keep working, so the classes behind them must keep these members.

type Header = readonly [name: string, value: string];
type DataFormat = "json" | "yaml";
type MarkupFormat = "xml" | "html";
// biome-ignore lint/suspicious/noExplicitAny: it is a document of @xmldom/xmldom, which users need not install.
type XmlDocument = any;

export interface Http {
  next: RequestDraft;
  headers: readonly Header[];
  clientName: string;
  cookies: {
    store(lines: readonly string[], address: Address): Promise<void>;
    header(address: Address, own: string | undefined): string | undefined;
  };
  last?: Response;
  lastRequest?: SentRequest;
  lastClient?: Client;
  wasCut: boolean;
  resend?: () => Promise<Response>;
  readonly recorded: Map<string, Response>;
  send(method: string, url: string, draft?: RequestDraft): Promise<Response>;
  client(): Promise<Client>;
}

interface RequestDraft {
  headers: Header[];
  readonly query: [name: string, value: string][];
  readonly cookies: [name: string, value: string][];
  readonly form: FormField[];
  body?: { content: string | Buffer | FilePart; type?: string };
  graphql?: { query?: string; variables?: string };
  timeout?: number;
  followRedirects?: boolean;
  withoutAuthentication: boolean;
  retries?: { count: number; interval: number };
  isEmpty(): boolean;
  setHeader(name: string, value: string): void;
  setHeaders(headers: readonly Header[]): void;
  build(headers: readonly Header[]): Pick<SentRequest, "body" | "headers">;
}

export interface SentRequest {
  method: string;
  address: Address;
  headers: readonly Header[];
  body?: { parts: readonly (Buffer | FilePart)[]; size: number; fields?: readonly FormField[] };
}

interface Address {
  origin: { text: string; secure: boolean; hostname: string; host: string; port: number; credentials?: string };
  target: string;
}

type FilePart = { path: string; size: number };
type FormField = readonly [name: string, value: string | (FilePart & { contentType?: string })];

interface Client {
  name: string;
  authPrefix: string;
  baseUrl?: string;
  headers: readonly Header[];
  timeout: number;
  followRedirects: boolean;
  maxRedirects: number;
  maxResponseSize: number;
  connection: { verify: boolean; caFile?: string; certFile?: string; keyFile?: string; proxy?: string; http2: boolean };
}

export interface Content {
  readonly text: string;
  readonly mediaType: string;
  tryJson(): Json | undefined;
  data(format?: DataFormat): Json | Promise<Json>;
  markup(format?: MarkupFormat): Promise<XmlDocument>;
  jsonPath(path: string, format?: DataFormat): Promise<Json[]>;
  dottedPath(path: string, format?: DataFormat): Promise<Json[]>;
  dottedQuery(
    path: string,
    syntax: "gjson" | "gpath",
  ): Promise<{ inData(data: Json): Json | undefined; inMarkup(document: XmlDocument): Json | undefined }>;
  jsonXPath(path: string, format?: DataFormat): Promise<Json[]>;
  xPath(path: string, format?: MarkupFormat): Promise<Match[]>;
}
