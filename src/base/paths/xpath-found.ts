import type { Content, MarkupFormat } from "./content.js";
import type { Found } from "./found.js";

/** A path's last name or attribute, and what leads to it. */
const LAST_STEP = /^\s*(\/[^|]*[^/|])\/(@?[\p{L}_][\p{L}\d_.:-]*)(?:\/text\(\))?\s*$/u;

/** What an XPath finds, with what messages need to say where, and why not. */
export async function byXPath(content: Content, path: string, format?: MarkupFormat): Promise<Found> {
  const found: Found = { label: path, matches: await content.xPath(path, format), plural: true };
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
      if (await count(parent)) return undefined;
      return {
        message: `${parent} is not there either, so nothing was checked`,
        advice: "Check its spelling. If all of it should be missing, write",
        path: parent,
      };
    },
  };
}
