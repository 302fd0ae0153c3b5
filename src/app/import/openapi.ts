import { basename, dirname, join, relative, sep } from "node:path";
import { readOpenApi } from "../../apis/openapi/document.js";
import type { OpenApi, Operation } from "../../apis/openapi/model.js";
import { Sampler } from "../../apis/openapi/sample.js";
import type { ReadFile } from "../../apis/openapi/sources.js";
import { isJsonType } from "../../apis/openapi/violations.js";
import { childPath, memberOf, textOf } from "../../base/data/json.js";
import { decoded, percentEncode } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { type Problem, startOf, warningAt } from "../../base/problems/problem.js";
import { withPlainLineEnds } from "../../project/decode.js";
import { Environments } from "../../project/environments.js";
import { isInside, type ProjectFiles } from "../../project/files.js";
import {
  type Entry,
  type Imported,
  type ImportedScenario,
  type ImportedSpec,
  type ImportedValue,
  type Importer,
  type InputFile,
  type Step,
  step,
  todo,
} from "./model.js";
import { PathValues } from "./openapi-paths.js";
import { RequestSteps, UPLOAD } from "./openapi-request.js";
import { SecuritySteps } from "./openapi-security.js";
import { valueNamed } from "./text.js";

/** Stands in where the file names no host. */
const LOCAL = "http://localhost:8080";
const MAX_FIELD_CHECKS = 5;

/** A spec for each tag, and in it a scenario for each operation. */
export const importOpenApi: Importer = async (source, { files, asProject }) => {
  const text = withPlainLineEnds(source.text);
  const { path, readOther } = placeOf(source, files);
  const api = await readOpenApi(files, path, text, readOther);
  if (!api.operations.length && !api.problems.length)
    throw new Failure(`${source.name} has no operations`, {
      span: startOf(source.name),
      hint: 'They go under "paths".',
    });

  const name = api.title?.trim() || "API";
  const sampler = new Sampler(api);
  const signIn = new SecuritySteps();
  const pathValues = new PathValues(sampler);
  const servers = new Map<string, string>();
  const groups = new Map<string, { scenario: ImportedScenario; signIn: Entry[]; last: boolean }[]>();
  let uploads = false;
  for (const operation of api.operations) {
    const [server = ""] = operation.servers;
    if (!servers.has(server)) servers.set(server, servers.size ? `base_url_${servers.size + 1}` : "base_url");
    const request = new RequestSteps(operation, sampler, pathValues, asProject);
    uploads ||= request.uploads;
    const span = request.missing.length ? await api.sources.spanOf(operation.node) : undefined;
    const { accept, checks } = expectations(operation, sampler);
    const [tag = name, ...tags] = operation.tags;
    const steps = [
      ...request.missing.map((what) => todo(what, span)),
      ...accept,
      ...request.steps,
      step`Request ${operation.method} ${[valueNamed(servers.get(server) ?? ""), request.path]}`,
      ...checks,
    ];
    if (operation.deprecated) tags.push("deprecated");
    const scenario = { name: titleOf(operation), description: operation.description, tags, steps };
    const group = groups.get(tag) ?? [];
    group.push({ scenario, signIn: signIn.steps(operation.security), last: operation.method === "DELETE" });
    groups.set(tag, group);
  }

  const specs = [...groups].map(([tag, group]): ImportedSpec => {
    // What is deleted is still there for the other scenarios.
    group.sort((a, b) => Number(a.last) - Number(b.last));
    const shared = group.length > 1 && new Set(group.map((each) => JSON.stringify(each.signIn))).size === 1;
    return {
      name: capitalised(tag),
      description: tag === name ? api.description : undefined,
      contexts: shared ? group[0]?.signIn : [],
      scenarios: group.map(({ scenario, signIn }) => ({
        ...scenario,
        steps: [...(shared ? [] : signIn), ...scenario.steps],
      })),
    };
  });
  if (api.problems.length) specs.push({ name: "Not imported", scenarios: api.problems.map(brokenScenario) });

  const { values, warnings } = addresses(servers, source);
  const imported: Imported = { name, specs, values: [...values, ...signIn.values, ...pathValues.values], warnings };
  if (!asProject) return imported;
  const { setting, copies } = inProject(api, files, source);
  // A mock server or a local build often leaves the base path out.
  const hasBasePath = [...servers.keys()].some((server) => server.replace(/^[^/]*\/\/[^/]*/, "") !== "");
  if (hasBasePath && (ownContract(files) ?? setting) === setting) {
    const value = values.flatMap((each, at) => [at ? ", " : "", valueNamed(each.name)]);
    imported.values.push({ name: "openapi_url", value, comment: "Responses from here are held to the OpenAPI file." });
  }
  if (uploads) copies.push([UPLOAD, "A file to upload.\n"]);
  return { ...imported, settings: [["openapi", setting]], files: copies };
};

/** A fetched file stands in a folder named after its server, and its references lead to that server, never to the disk. */
function placeOf({ name, path, web }: InputFile, files: ProjectFiles): { path: string; readOther?: ReadFile } {
  if (!web) return { path: path ?? join(files.cwd, name) };
  const { hostname, pathname, origin } = new URL(web.url);
  const top = join(files.cwd, hostname.replace(/[^\w.-]/g, "_"));
  const readOther: ReadFile = async (other) => {
    if (!isInside(top, other)) throw new Failure(`it is not on ${origin}`);
    return withPlainLineEnds(
      await web.read(`${origin}/${relative(top, other).split(sep).map(percentEncode).join("/")}`),
    );
  };
  const segments = pathname.split("/").map((segment) => decoded(segment).replace(/^\.+$|[\\/:*?"<>|\p{Cc}]/gu, "_"));
  return { path: join(top, ...segments, pathname.endsWith("/") ? "openapi" : ""), readOther };
}

function capitalised(text: string): string {
  return text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

/** `listPets` becomes "List pets". */
function titleOf({ summary, operationId, method, path }: Operation): string {
  const words = operationId?.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replace(/[\s_.-]+/g, " ");
  return capitalised(summary?.trim().replace(/\.$/, "") || words?.trim().toLowerCase() || `${method} ${path}`);
}

/** Checks for the operation's success, and the header that asks for JSON if there is a choice. */
function expectations({ method, responses }: Operation, sampler: Sampler): { accept: Step[]; checks: Step[] } {
  const matching = (pattern: RegExp): Operation["responses"] => responses.filter(({ status }) => pattern.test(status));
  const expected = [/^2/, /^3/, /^default$/, /^/].map(matching).find((list) => list.length) ?? [];
  const statuses = expected.map(({ status }) => status);
  const hundreds = Number(statuses[0]?.[0]) || 2;
  const checks: Step[] = [];
  if (!statuses.length || statuses.some((status) => !/^\d+$/.test(status))) {
    checks.push(step`Assert status is at least ${`${hundreds}00`}`);
    checks.push(step`Assert status is less than ${`${hundreds + 1}00`}`);
  } else if (statuses.length > 1) checks.push(step`Assert status is one of ${statuses.join(", ")}`);
  else checks.push(step`Assert status = ${statuses.join()}`);

  const [only, ...others] = expected;
  const json = only?.content.find(({ type }) => isJsonType(type) && !type.includes("*"));
  if (!only || !json || others.length || method === "HEAD" || /^(204|205|304)$/.test(only.status))
    return { accept: [], checks };
  const { type, nullable, required, properties } = sampler.merged(json.schema);
  if (type === "array" && !nullable) checks.push(step`Assert jsonpath ${"$"} type ${"array"}`);
  const fields = (type === "object" || !type) && !nullable ? [required ?? []].flat().map(textOf) : [];
  const sent = fields.filter((field) => !sampler.merged(memberOf(properties, field)).writeOnly);
  for (const field of sent.slice(0, MAX_FIELD_CHECKS))
    checks.push(step`Assert jsonpath ${childPath("$", field)} exists`);
  return { accept: only.content.length > 1 ? [step`With header ${"Accept"}: ${json.type}`] : [], checks };
}

function brokenScenario({ message, span }: Problem): ImportedScenario {
  return { name: message.split(" is broken. ", 1).join(), steps: [todo(message, span)] };
}

function addresses(
  servers: ReadonlyMap<string, string>,
  { name: file, web }: InputFile,
): { values: ImportedValue[]; warnings: Problem[] } {
  const warnings: Problem[] = [];
  const values = [...servers].map(([server, name]) => {
    if (/^https?:\/\//i.test(server)) return { name, value: server, yields: true };
    // A server that is not given in full is the one that gave the file.
    if (web && URL.canParse(server || "/", web.url))
      return { name, value: new URL(server || "/", web.url).href.replace(/\/$/, ""), yields: true };
    const value = server.startsWith("//") ? `https:${server}` : LOCAL + server.replace(/^\.?\/?(?=.)/, "/");
    warnings.push(
      warningAt(undefined, `${file} gives no full address, so ${name} is ${value}`, "Change it to your API's."),
    );
    return { name, value, yields: true };
  });
  return { values, warnings };
}

/** The `openapi` setting, and copies of the files if they are not in the project already. */
function inProject(
  api: OpenApi,
  files: ProjectFiles,
  source: InputFile,
): { setting: string; copies: [string, string][] } {
  const texts = [...api.sources.texts];
  const [[main, mainText] = ["", ""]] = texts;
  const from = (folder: string, path: string): string => relative(folder, path).split(sep).join("/");
  if (source.path && isInside(files.root, main)) return { setting: from(files.root, main), copies: [] };
  let top = dirname(main);
  while (top !== dirname(top) && !texts.every(([path]) => isInside(top, path))) top = dirname(top);
  const ownName =
    !source.path && !/\.(json|ya?ml)$/i.test(main)
      ? `openapi.${mainText.trimStart().startsWith("{") ? "json" : "yaml"}`
      : basename(main);
  const copyOf = (path: string): string =>
    `resources/${texts.length > 1 ? "openapi/" : ""}${from(top, path === main ? join(dirname(main), ownName) : path)}`;
  return { setting: copyOf(main), copies: texts.map(([path, text]) => [copyOf(path), text]) };
}

/** The file that the project is held to already. Where that one's API runs is not this import's to say. */
function ownContract(files: ProjectFiles): string | undefined {
  return new Environments(files, join(files.root, "env"), []).load([]).properties.get("openapi")?.value;
}
