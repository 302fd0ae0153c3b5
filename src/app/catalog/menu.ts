import { Inputs } from "../../apis/catalog/caller.js";
import {
  type Endpoint,
  type Field,
  isAboutTokens,
  isTokenHeader,
  pathFields,
  queryFields,
  REFRESH,
  SIGN_IN,
} from "../../apis/catalog/endpoint.js";
import { converted, kindOf } from "../../apis/catalog/field-types.js";
import { refreshField } from "../../apis/catalog/sign-in.js";
import { type Json, memberOf, textOf } from "../../base/data/json.js";
import { Failure, problemsOf } from "../../base/problems/failure.js";
import { isCredentialHeader, MASK } from "../../base/secrets/secrets.js";
import { quote } from "../../base/words.js";
import { type Header, headerValue } from "../../http/headers.js";
import type { EndpointCommands } from "./endpoint-commands.js";
import { EndOfInput, Prompts } from "./prompts.js";

/** Lists the endpoints, asks for the chosen one's values and calls it, until `q` or the end of input. */
export async function runMenu(commands: EndpointCommands, endpoints: readonly Endpoint[]): Promise<void> {
  const prompts = new Prompts(commands.scenario.signal);
  try {
    for (
      let chosen = await choose(commands, prompts, endpoints);
      chosen;
      chosen = await choose(commands, prompts, endpoints)
    ) {
      try {
        const inputs = await askInputs(commands, prompts, chosen);
        await commands.run(chosen, inputs, true);
      } catch (error) {
        if (!(error instanceof Failure) || commands.scenario.signal.reason) throw error;
        commands.report(problemsOf(error));
      }
      commands.print();
    }
  } catch (error) {
    if (!(error instanceof EndOfInput)) throw error;
  } finally {
    prompts.close();
  }
}

async function choose(
  commands: EndpointCommands,
  prompts: Prompts,
  endpoints: readonly Endpoint[],
): Promise<Endpoint | undefined> {
  const width = String(endpoints.length).length;
  for (const [at, line] of commands.listing(endpoints).entries())
    commands.print(`${String(at + 1).padStart(width)}. ${line}`);
  for (;;) {
    const answer = (await prompts.ask("Choose a number, or q to quit: ")).trim();
    if (/^(q|quit)$/i.test(answer)) return undefined;
    const chosen = /^\d+$/.test(answer) ? endpoints[Number(answer) - 1] : endpoints.find(({ name }) => name === answer);
    if (chosen) return chosen;
    // The answer is not repeated: it may be a password that was meant for another question.
    if (answer) commands.print(`That is not on the list. Type a number from 1 to ${endpoints.length}.`);
  }
}

/** Only what is typed becomes an input. A blank answer leaves the field to the config, or to the stored tokens. */
async function askInputs(commands: EndpointCommands, prompts: Prompts, endpoint: Endpoint): Promise<Inputs> {
  const { catalog } = commands;
  const config = catalog.config(endpoint);
  const inputs = new Inputs();
  const ask = (place: string, field: Field, usual: Json | undefined, stored = false): Promise<string | undefined> =>
    askField(commands, prompts, { place, field, usual: textOf(usual ?? ""), stored });

  const hasTokens = (await catalog.find(SIGN_IN)) !== undefined;
  const headers = Object.entries(config.headers).map(([name, value]): Header => [name, textOf(value ?? "")]);
  for (const field of endpoint.headers) {
    const isToken = hasTokens && isTokenHeader(field.name);
    if (isToken && isAboutTokens(endpoint)) continue;
    const answer = await ask("Header", field, headerValue(headers, field.name), isToken);
    if (answer) inputs.headers.push([field.name, answer]);
  }
  for (const field of pathFields(endpoint)) {
    const answer = await ask("Path", field, memberOf(config.path_params, field.name));
    if (answer) inputs.path.set(field.name, answer);
  }
  for (const field of queryFields(endpoint)) {
    const answer = await ask("Query", field, memberOf(config.query_params, field.name));
    if (answer) inputs.query.push([field.name, answer]);
  }
  for (const field of endpoint.bodyFields) {
    const stored = hasTokens && endpoint.name === REFRESH && field.name === refreshField(endpoint);
    const answer = await ask("Body", field, memberOf(config.body, field.name), stored);
    if (answer) inputs.body.set(field.name, converted(field.name, answer, field.type));
  }
  return inputs;
}

interface Question {
  place: string;
  field: Field;
  /** The config's value. */
  usual: string;
  /** Without a value, a stored token is sent. */
  stored: boolean;
}

async function askField(commands: EndpointCommands, prompts: Prompts, question: Question): Promise<string | undefined> {
  const { place, field, usual, stored } = question;
  const { name, type, required } = field;
  const { secrets } = commands.scenario.run;
  const secret = stored || secrets.hides(name) || isCredentialHeader(name) || /^password/i.test(type);
  const fallback = usual ? (secret ? MASK : usual) : stored && "stored token";
  const text = `${place} ${name} (${type}${required ? ", required" : ""})${fallback ? ` [${fallback}]` : ""}: `;
  for (;;) {
    const answer = await prompts.ask(commands.shown(text), secret);
    if (secret) secrets.note(secrets.hides(name) ? name : "secret", answer);
    const fault = answer.trim() ? faultIn(question, answer) : required && !fallback && `${name} needs a value.`;
    if (!fault) return answer.trim() ? answer : undefined;
    commands.print(secret ? fault.replace(quote(answer), MASK) : fault);
  }
}

function faultIn({ place, field }: Question, answer: string): string | undefined {
  // Outside a body, a list or an object is sent as typed, in whatever style the server wants.
  if (place !== "Body" && /array|object/.test(kindOf(field.type))) return undefined;
  try {
    converted(field.name, answer, field.type);
    return undefined;
  } catch (error) {
    if (error instanceof Failure) return `${error.message}. ${error.explanation.hint ?? ""}`;
    throw error;
  }
}
