/** A quote that is never closed takes the rest, or each later link would search for its end again. */
const LINK = /<([^<>]*)>((?:"(?:\\.|[^"\\])*"?|[^,"<])*)/g;
const PARAMETER = /;\s*([\w*-]+)\s*(?:=\s*(?:"((?:\\.|[^"\\])*)"|([^;\s]*)))?/g;

/** The address of the first link with this relation in a Link header (RFC 8288). */
export function linkTarget(header: string, relation: string): string | undefined {
  for (const [, target, parameters = ""] of header.matchAll(LINK)) {
    const rel = [...parameters.matchAll(PARAMETER)].find(([, name]) => name?.toLowerCase() === "rel");
    if ((rel?.[2] ?? rel?.[3])?.toLowerCase().split(/\s+/).includes(relation)) return target?.trim();
  }
  return undefined;
}
