import { existsSync } from "node:fs";
import { join } from "node:path";
import { Failure } from "../../../base/problems/failure.js";
import { envFileLine, parseEnvFile } from "../../../project/env-file.js";
import { quoteLiteral } from "../../../steps/checks/write-check.js";
import { lineNow } from "../anchors.js";
import { type Documents, linesOf } from "../documents.js";
import type { FileEdit, Requests } from "../protocol.js";
import type { Results } from "../testing/results.js";
import { linesUnder } from "./checks.js";
import { findRecorded, wantsSignIn } from "./view.js";

type SignIn = Requests["specrun/signIn"];

/** Puts a step that signs in above a refused request. The secret goes into `.env`, and only its name into the spec. */
export async function signIn(params: SignIn[0], results: Results, documents: Documents): Promise<SignIn[1]> {
  const { user, secret } = params;
  const [result, recorded] = findRecorded(results, params) ?? [];
  const anchor = recorded && wantsSignIn(recorded) ? recorded.anchors.at(-1) : undefined;
  const line = result && anchor && lineNow(anchor, await result.project.source(anchor.path));
  if (!result || !anchor || !line) throw new Failure("The request has changed since this response came. Run it again.");
  const { project } = result;
  const read = async (name: string): Promise<string[]> => {
    const path = join(project.root, name);
    return existsSync(path) ? linesOf(path, project, documents) : [""];
  };
  const append = (name: string, lines: string[], text: string): FileEdit =>
    linesUnder(documents.uriOf(join(project.root, name)), lines, lines.length - (lines.at(-1) ? 0 : 1), [text]);

  const [env, ignored] = [await read(".env"), await read(".gitignore")];
  const stored = new Map(parseEnvFile(env.join("\n"), ".env").properties.map(({ key, value }) => [key, value]));
  const { values } = (await project.ready()).workspace.project;
  // A value that is there may be in use, so it is never changed or hidden.
  const isTaken = (name: string): boolean =>
    stored.has(name) ? stored.get(name) !== secret : Boolean(values.get(name));
  const usual = user === undefined ? "api_token" : "password";
  let name = usual;
  for (let number = 2; isTaken(name); number++) name = `${usual}_${number}`;

  const step = user === undefined ? "Use bearer token" : `Use basic authentication ${quoteLiteral(user)}:`;
  const uri = documents.uriOf(anchor.path);
  const edits = [{ uri, line: line - 1, removedLines: 0, text: `* ${step} "\${${name}}"\n` }];
  if (!stored.has(name)) edits.push(append(".env", env, envFileLine(name, secret)));
  if (!ignored.some((each) => /^\/?\.env\*?$/.test(each.trim()))) edits.push(append(".gitignore", ignored, ".env"));
  return { edits, request: { uri, line } };
}
