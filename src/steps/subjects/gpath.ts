import type { Content } from "../../base/paths/content.js";
import type { Found } from "../../base/paths/found.js";
import { foundValue } from "../checks/values.js";

export type BodyFormat = "json" | "xml" | "html";

/** Without a format, a body that starts with `<` is XML or HTML. */
export async function byGPath(content: Content, path: string, format?: BodyFormat): Promise<Found> {
  const query = await content.dottedQuery(path, "gpath");
  if (format === "json" || (!format && !/^\s*</.test(content.text)))
    return foundValue(path, query.inData(await content.data(format)));
  return foundValue(path, query.inMarkup(await content.markup(format)));
}
