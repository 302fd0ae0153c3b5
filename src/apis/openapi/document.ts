import { isObject, type Json, type JsonObject, memberOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { quote } from "../../base/words.js";
import type { ProjectFiles } from "../../project/files.js";
import type { OpenApi, Route } from "./model.js";
import { OperationReader, wordsOf } from "./operation.js";
import { Fault, type ReadFile, Sources } from "./sources.js";
import { SwaggerReader } from "./swagger.js";

export type * from "./model.js";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
const BESIDE_METHODS = /^(summary|description|servers|parameters|additionalOperations|x-.*)$/s;

/**
 * Reads a Swagger 2 or OpenAPI 3 file at an absolute path. `text` stands in for its content, as for standard input,
 * and `readOther` for the files that it refers to.
 * Throws a `Failure` if none of it can be used. What is broken in part is in `problems`.
 */
export async function readOpenApi(
  files: ProjectFiles,
  path: string,
  text?: string,
  readOther?: ReadFile,
): Promise<OpenApi> {
  const sources = new Sources(files, path, readOther);
  try {
    const root = await sources.open(text);
    const version = versionOf(root, files.display(path));
    await sources.link();
    return await read(sources, root as JsonObject, version);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new Failure(error.message, { ...error.explanation, span: await sources.spanOf(error.node, error.key) });
  }
}

function versionOf(root: Json, name: string): OpenApi["version"] {
  const node = isObject(root) ? root : {};
  const key = node.openapi === undefined && node.swagger !== undefined ? "swagger" : "openapi";
  const written = wordsOf(node[key]);
  if (written === undefined)
    throw new Fault(`${name} is not an OpenAPI file`, 'One starts with a line like "openapi: 3.1.0".', node);
  // YAML reads 2.0 as a number.
  const [version] = /^(2\.0|3\.[012])(?!\d)/.exec(written.replace(/^\d$/, "$&.0")) ?? [];
  if (version) return version as OpenApi["version"];
  const message = `${name} is OpenAPI ${written}, but only 2.0, 3.0, 3.1 and 3.2 are read`;
  throw new Fault(message, "Save it as OpenAPI 3.1.", node, key);
}

async function read(sources: Sources, root: JsonObject, version: OpenApi["version"]): Promise<OpenApi> {
  const reader = new (version === "2.0" ? SwaggerReader : OperationReader)(sources, root);
  const api: OpenApi = {
    version,
    title: wordsOf(memberOf(root.info, "title")),
    description: wordsOf(memberOf(root.info, "description")),
    servers: reader.servers(root),
    operations: [],
    broken: [],
    problems: [],
    follow(schema) {
      const end = sources.follow(schema);
      return isObject(end) ? end : {};
    },
    sources,
  };
  const report = async (part: string, route: Route, error: unknown, node?: Json): Promise<void> => {
    if (!(error instanceof Fault)) throw error;
    const problem = { ...(await sources.problemOf(error)), message: `${part} is broken. ${error.message}` };
    api.problems.push(problem);
    api.broken.push({ ...route, operationId: wordsOf(memberOf(node, "operationId")), problem });
  };

  const paths = reader.object(root, "paths") ?? {};
  for (const path of Object.keys(paths).filter((key) => !key.startsWith("x-"))) {
    let item: JsonObject;
    let further: JsonObject;
    try {
      if (!path.startsWith("/")) throw new Fault("A path must start with a slash", `Write /${path}.`, paths, path);
      item = reader.object(paths, path) ?? {};
      further = reader.object(item, "additionalOperations") ?? {};
    } catch (error) {
      await report(`The path ${path}`, { method: "*", path: path.replace(/^\/?/, "/"), servers: api.servers }, error);
      continue;
    }
    const own = Object.keys(item).filter((key) => !BESIDE_METHODS.test(key));
    for (const [at, key] of [...own, ...Object.keys(further)].entries()) {
      const owner = at < own.length ? item : further;
      const isMethod = owner === further || METHODS.includes(key.toLowerCase());
      const route: Route = { method: isMethod ? key.toUpperCase() : "*", path, servers: api.servers };
      try {
        if (owner === item && !METHODS.includes(key))
          throw new Fault(`${quote(key)} is not a method`, `Use one of ${METHODS.join(", ")}.`, item, key);
        const node = reader.object(owner, key) ?? {};
        if (node.servers || item.servers) route.servers = reader.servers(node, item, root);
        api.operations.push(reader.operation(route, node, item));
      } catch (error) {
        await report(`The operation ${key.toUpperCase()} ${path}`, route, error, owner[key]);
      }
    }
  }
  return api;
}
