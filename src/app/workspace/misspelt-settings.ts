import { readFileSync } from "node:fs";
import { distance } from "fastest-levenshtein";
import { remembered } from "../../base/once.js";
import { type Problem, warningAt } from "../../base/problems/problem.js";
import type { Project } from "../../project/project.js";
import { CLIENT_SETTINGS, SETTINGS } from "../../project/setting-names.js";
import { statOf, walk } from "../../project/walk.js";

const AUTH_SETTINGS = `type token scheme header username password api_key key_name in_header in_query query_param_name
  token_url client_id client_secret scope grant_type token_refresh_window client_authentication`
  .split(/\s+/)
  .map((key) => `auth.${key}`);
const OWN_SETTINGS = [...SETTINGS, ...AUTH_SETTINGS];
const NAMED_CLIENT_SETTINGS = [...CLIENT_SETTINGS, ...AUTH_SETTINGS];
/** Names that are no slip of the hand, but what other tools call it. */
const OTHER_NAMES: Record<string, string> = { baseuri: "base_url", sslverify: "verify_ssl", strictmode: "strict" };

const CODE = /\.[mc]?[jt]s$/i;
const MAY_USE_VALUES =
  ".spec .md .cpt .feature .properties .json .yaml .yml .xml .csv .txt .js .mjs .cjs .ts .mts .cts";
const MAX_SEARCHED_SIZE = 1024 * 1024;

/** A name that is nearly a setting's is taken for a mistake, unless the project uses it as a value of its own. */
export function misspeltSettings(project: Project): Problem[] {
  const suspects = new Map<string, Problem>();
  for (const [name, { authored, span, source }] of project.values) {
    const meant = authored ? settingMeant(name) : undefined;
    if (!meant) continue;
    const hint = source === "flag" ? `Write -D ${meant}=… in its place.` : `Start the line with: ${meant} =`;
    suspects.set(name, warningAt(span, `${name} is not the setting ${meant}, so it has no effect`, hint));
  }
  if (suspects.size) dropUsed(suspects, project);
  return [...suspects.values()];
}

export function settingMeant(name: string): string | undefined {
  const [, start = "", client = "", key = name] = /^(clients?\.)([^.]+\.)(.+)$/i.exec(name) ?? [];
  const known = start ? NAMED_CLIENT_SETTINGS : OWN_SETTINGS;
  const header = /^(?:headers?|haeder|heder)\.(.+)$/i.exec(key)?.[1];
  const near = header ? `header.${header}` : known.includes(key) ? key : known.find((each) => isNear(key, each));
  const meant = near && (start && `client.${client}`) + near;
  return meant === name ? undefined : meant;
}

const lettersOf = remembered((name) => name.toLowerCase().replace(/[-._]/g, ""));

function isNear(name: string, setting: string): boolean {
  const [typed, right] = [lettersOf(name), lettersOf(setting)];
  if (typed === right || OTHER_NAMES[typed] === setting) return true;
  // base_url2 is a second address.
  if (right.length < 5 || /\d$/.test(typed) || Math.abs(typed.length - right.length) > 2) return false;
  const edits = distance(typed, right);
  const sorted = (text: string): string => [...text].sort().join("");
  return edits === 1 || (edits === 2 && sorted(typed) === sorted(right));
}

function dropUsed(suspects: Map<string, Problem>, { files, values }: Project): void {
  const search = (text: string, isCode: boolean): void => {
    for (const name of suspects.keys()) {
      const plain = name.replace(/[^\w]/g, "\\$&");
      const before = isCode ? "[\"'`.{]" : "(?:\\$|\\{[ .]?|::|\\[)";
      if (text.includes(name) && new RegExp(`${before}${plain}(?![\\w-])`).test(text)) suspects.delete(name);
    }
  };
  for (const { text, authored } of values.values()) if (authored) search(text, false);
  const skipFolder = (path: string): boolean => path === files.resolveSetting("reports");
  for (const path of walk(files.root, { extensions: MAY_USE_VALUES.split(" "), skipFolder, skipUnreadable: true })) {
    if (!suspects.size) return;
    try {
      if ((statOf(path)?.size ?? 0) <= MAX_SEARCHED_SIZE)
        search(readFileSync(path, "utf8").replaceAll("\0", ""), CODE.test(path));
    } catch {
      // A file that cannot be read uses nothing.
    }
  }
}
