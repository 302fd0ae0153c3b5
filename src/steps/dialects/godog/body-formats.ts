import { isNested } from "../../../base/data/json.js";
import type { Content } from "../../../base/paths/content.js";
import { Mismatch } from "../../../base/problems/failure.js";
import { CHECK_IT } from "../../checks/check.js";
import { chosen } from "../arguments.js";

async function parsed<T>(parse: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await parse();
  } catch (error) {
    if (error instanceof Mismatch) return undefined;
    throw error;
  }
}

const isJson = (content: Content): boolean => content.tryJson() !== undefined;
const isMarkup = ({ text }: Content): boolean => /^\s*</.test(text);

/** As in godog-http-api, JSON is not YAML, and any body but JSON is plain text. */
const FORMATS: Record<string, (content: Content) => boolean | Promise<boolean>> = {
  JSON: isJson,
  YAML: async (content) => {
    const data = isJson(content) || isMarkup(content) ? undefined : await parsed(() => content.data("yaml"));
    return isNested(data);
  },
  XML: async (content) => isMarkup(content) && (await parsed(() => content.markup("xml"))) !== undefined,
  HTML: (content) => isMarkup(content) && /<(?:!doctype html|html|head|body)[\s>]/i.test(content.text),
  "plain text": (content) => content.text !== "" && !isJson(content),
};

export async function hasBodyFormat(content: Content, format: string, wanted: boolean): Promise<void> {
  if ((await chosen(format, FORMATS, "a format")(content)) === wanted) return;
  const message = wanted ? `The body is not ${format}` : `The body is ${format}, but another format was expected`;
  throw new Mismatch(message, { hint: CHECK_IT });
}
