import { misspeltAs } from "../problems/nearest.js";
import type { Content, MarkupFormat } from "./content.js";
import type { Found, PathDoubt } from "./found.js";

/** A path's last name or attribute, and what leads to it. */
const LAST_STEP = /^\s*(\/[^|]*[^/|])\/(@?[\p{L}_][\p{L}\d_.:-]*)(?:\/text\(\))?\s*$/u;

/** What an XPath finds, with what messages need to say where, and why not. */
export async function byXPath(content: Content, path: string, format?: MarkupFormat): Promise<Found> {
  const found: Found = {
    label: path,
    matches: await content.xPath(path, format),
    plural: true,
    absentDoubt: () => nameDoubt(content, path, format),
  };
  const [, parent = "", last] = LAST_STEP.exec(path) ?? [];
  // In a calculation, such as /a = /b/c, the last name is no child of all that is before it.
  if (!last || /[\s=<>+]/.test(parent.replace(/\[.*\]/s, ""))) return found;
  const count = async (other: string): Promise<number> => (await content.xPath(other, format)).length;
  return {
    ...found,
    async gaps() {
      const lacking = `(${parent})[not(${last})]`;
      return Array.from({ length: await count(lacking) }, (_, at) => `${lacking}[${at + 1}]/${last}`);
    },
    async absentDoubt() {
      if (await count(parent)) return nameDoubt(content, path, format);
      return {
        message: `${parent} is not there either, so nothing was checked`,
        advice: "Check its spelling. If all of it should be missing, write",
        path: parent,
      };
    },
  };
}

/** Plurals do not count, since <errors> is what holds each <error>. */
async function nameDoubt(content: Content, path: string, format?: MarkupFormat): Promise<PathDoubt | undefined> {
  const [, start = "", name, end = ""] =
    /^(\s*\/(?:[^|]*\/)?@?)(?:[\w.-]+:)?([\p{L}_][\p{L}\d_.-]*)((?:\/text\(\))?)\s*$/u.exec(path) ?? [];
  if (!name) return undefined;
  const written = content.text.matchAll(
    start.endsWith("@") ? /\s(?:[\w.-]+:)?([\w.-]+)=/g : /<(?:[\w.-]+:)?([\w.-]+)/g,
  );
  const near = misspeltAs(name, [...new Set(Array.from(written, ([, each = ""]) => each))], false);
  if (!near || !/^[a-z_]/i.test(near) || !(await content.xPath(start + near, format)).length) return undefined;
  return {
    message: `The body has ${near}, which is nearly ${name}`,
    advice: "If that is meant, write",
    path: start + near + end,
    otherwise: `If you do mean ${name}, write the path as ${start}*[local-name()='${name}']`,
  };
}
