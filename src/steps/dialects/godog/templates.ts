import { isNumeric } from "../../../base/data/numbers.js";
import { Failure, Missing } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";
import { evaluatePart } from "../../../language/expression/evaluate.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { godogSetting } from "./settings.js";
import { timeMethod } from "./times.js";

/** A name, a method's argument, and the format of a `printf` that it is piped to. */
const ACTION = /^\{\{\.([^\s|`"]+)(?:\s+([`"])(.*?)\2)?(?:\s*\|\s*printf\s+([`"])(.*)\4)?\}\}$/s;
const TIME_METHOD = /^(.+?)\.((?:UTC\.)?(?:Format|Unix|UnixMilli))$/;
const FORMS =
  "The forms are {{.NAME}}, {{.NAME.field}}, {{.TIME.Format `2006-01-02`}}, {{.TIME.Unix}} and {{.NUMBER | printf `%.2f`}}.";

/** What a Go template's action gives. Undefined if its name has no value. */
export async function templateValue(scenario: Scenario, action: string): Promise<string | undefined> {
  const [, name = action.slice(3, -2), , layout, , format] = ACTION.exec(action) ?? [];
  const malformed = (): Failure => new Failure(`${action} is not a known placeholder`, { hint: FORMS });
  let text = layout === undefined ? await namedValue(scenario, name) : undefined;
  if (text === undefined) {
    const [, owner, method = ""] = TIME_METHOD.exec(name) ?? [];
    const time = owner && (await namedValue(scenario, owner));
    if (time === undefined && (owner || layout === undefined)) return undefined;
    text = time === undefined ? undefined : timeMethod(time, method, layout);
    if (text === undefined) throw malformed();
  }
  return format === undefined ? text : printf(format, text);
}

async function namedValue(scenario: Scenario, name: string): Promise<string | undefined> {
  if (scenario.scope.lookup(name)) return scenario.value(name);
  if (name === "CWD") return scenario.files.root;
  if (name === "MY_APP_URL") return godogSetting(scenario, "GODOG_MY_APP_URL");
  return evaluatePart(name, scenario.scope).catch((error) => {
    if (error instanceof Missing) return undefined;
    throw error;
  });
}

function printf(format: string, text: string): string {
  const [, before, zero, width = "0", decimals, verb, after] =
    /^([^%]*)%(0)?(\d{1,2})?(?:\.(\d{0,2}))?([dfsv])([^%]*)$/.exec(format) ?? [];
  if (!verb || (decimals !== undefined && verb !== "f"))
    throw new Failure(`printf cannot take ${quote(format)}`, { hint: "Use one of %s, %v, %d, %05d, %f or %.2f." });
  if (verb === "f" ? !isNumeric(text) : verb === "d" && !/^-?\d+$/.test(text))
    throw new Failure(`printf's %${verb} cannot show ${quote(text)}`, { hint: "For any value, use %v." });
  const digits = Number(decimals ?? 6);
  // A whole number keeps all its digits, however long.
  const whole = /^-?\d+$/.test(text) && `${text}${digits ? "." : ""}${"0".repeat(digits)}`;
  const shown = verb === "f" ? whole || Number(text).toFixed(digits) : text;
  const sign = zero && shown.startsWith("-") ? "-" : "";
  return `${before}${sign}${shown.slice(sign.length).padStart(Number(width) - sign.length, zero ?? " ")}${after}`;
}
