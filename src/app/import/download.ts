import { Failure } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import { resolveAddress, urlOf } from "../../http/address.js";
import { basicAuthorization } from "../../http/auth/credentials.js";
import { decodeText } from "../../project/decode.js";
import { openWorkspace } from "../workspace/workspace.js";
import type { InputFile } from "./model.js";

/**
 * Fetches a file for `use`, which may fetch others from the same server.
 * The project at `cwd` says how to connect, as through a proxy. Its headers and credentials are not sent.
 */
export async function withDownload<T>(url: string, cwd: string, use: (source: InputFile) => Promise<T>): Promise<T> {
  const { run, scenario, redactor } = await openWorkspace({ cwd });
  const client = { ...(await scenario.http.client()), followRedirects: true, maxResponseSize: limits.fileSize };
  const { origin } = resolveAddress(url);
  const signIn = origin.credentials ? [basicAuthorization(origin.credentials, run.secrets)] : [];
  run.secrets.notePieces(url);

  let fetched = 0;
  const fetch = async (from: string): Promise<{ text: string; url: string }> => {
    if (++fetched > limits.downloads)
      throw new Failure(`An import fetches at most ${limits.downloads} files`, {
        hint: "Save them, and import those.",
      });
    const address = resolveAddress(from);
    const headers = address.origin.text === origin.text ? signIn : [];
    const response = await run.network.send({ method: "GET", address, headers }, { client, trusted: false });
    const [name = ""] = urlOf(address).split("?", 1);
    if (response.status !== 200) {
      const hint = "Check the address. If it needs a sign-in, save the file from your browser, and import that.";
      throw new Failure(`${name} could not be fetched: the status is ${response.status}`, { hint });
    }
    const { text } = decodeText(response.bytes, name);
    if (/^\s*<(!doctype html|html|!--)/i.test(text)) {
      const hint = "Use the address of the JSON or YAML file that the page shows. The page often links to it.";
      throw new Failure(`${name} is a web page, not a file that can be imported`, { hint });
    }
    return { text, url: urlOf(response.request?.address ?? address).replace(/\?.*/s, "") };
  };
  try {
    const first = await fetch(url);
    const read = async (other: string): Promise<string> => (await fetch(other)).text;
    return await use({ name: first.url, text: first.text, web: { url: first.url, read } });
  } catch (error) {
    if (error instanceof Failure)
      error.message = redactor.problem({ severity: "error", message: error.message }).message;
    throw error;
  } finally {
    await run.network.close();
  }
}
