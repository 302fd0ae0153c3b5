import { isObject, type Json, type JsonObject, memberOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import type { Problem } from "../../base/problems/problem.js";
import { quote } from "../../base/words.js";
import type { ProjectFiles } from "../../project/files.js";
import type { OpenApi, Route } from "./model.js";
import { OperationReader, wordsOf } from "./operation.js";
import { Fault, Sources } from "./sources.js";

export type * from "./model.js";

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];
const BESIDE_METHODS = /^(summary|description|servers|parameters|x-.*)$/s;

/**
 * Reads an OpenAPI 3.0 or 3.1 file at an absolute path. `text` stands in for its content, as for standard input.
 * Throws a `Failure` if none of it can be used. What is broken in part is in `problems`.
 */
export async function readOpenApi(files: ProjectFiles, path: string, text?: string): Promise<OpenApi> {
  const sources = new Sources(files, path);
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
  if (node.swagger !== undefined) {
    const hint = "Convert it to OpenAPI 3, for example with swagger2openapi.";
    throw new Fault(`${name} is a Swagger 2 file, but only OpenAPI 3.0 and 3.1 are read`, hint, node, "swagger");
  }
  const written = wordsOf(node.openapi);
  if (written === undefined)
    throw new Fault(`${name} is not an OpenAPI file`, 'One starts with a line like "openapi: 3.1.0".', node);
  const [version] = /^3\.[01](?!\d)/.exec(written) ?? [];
  if (version) return version as OpenApi["version"];
  const message = `${name} is OpenAPI ${written}, but only 3.0 and 3.1 are read`;
  throw new Fault(message, "Save it as OpenAPI 3.1.", node, "openapi");
}

async function read(sources: Sources, root: JsonObject, version: OpenApi["version"]): Promise<OpenApi> {
  const reader = new OperationReader(sources, root);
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
  const report = async (part: string, error: unknown): Promise<Problem> => {
    if (!(error instanceof Fault)) throw error;
    const problem = { ...(await sources.problemOf(error)), message: `${part} is broken. ${error.message}` };
    api.problems.push(problem);
    return problem;
  };

  const paths = reader.object(root, "paths") ?? {};
  for (const path of Object.keys(paths).filter((key) => !key.startsWith("x-"))) {
    let item: JsonObject;
    try {
      if (!path.startsWith("/")) throw new Fault("A path must start with a slash", `Write /${path}.`, paths, path);
      item = reader.object(paths, path) ?? {};
    } catch (error) {
      await report(`The path ${path}`, error);
      continue;
    }
    for (const key of Object.keys(item).filter((each) => !BESIDE_METHODS.test(each))) {
      const route: Route = { method: key.toUpperCase(), path, servers: api.servers };
      try {
        if (!METHODS.includes(key))
          throw new Fault(`${quote(key)} is not a method`, `Use one of ${METHODS.join(", ")}.`, item, key);
        const node = reader.object(item, key) ?? {};
        if (node.servers || item.servers) route.servers = reader.servers(node, item, root);
        api.operations.push(reader.operation(route, node, item));
      } catch (error) {
        const problem = await report(`The operation ${route.method} ${path}`, error);
        api.broken.push({ ...route, operationId: wordsOf(memberOf(item[key], "operationId")), problem });
      }
    }
  }
  return api;
}
