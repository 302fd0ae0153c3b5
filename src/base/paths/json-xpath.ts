import { DOMImplementation, type Node } from "@xmldom/xmldom";
import { isNested, type Json, textOf } from "../data/json.js";
import { Failure } from "../problems/failure.js";
import { matchText } from "./match.js";
import { compileXPath } from "./xpath.js";

const FROM_THE_TOP = /'[^']*'|"[^"]*"|(?<=^|[|([,=<>]\s*|\s(?:and|or)\s+)\/(?:\s*$)?/g;

/** XPath over JSON: a member is an element of its name, and a list's items are nameless ones, which `*` selects. */
export function compileJsonXPath(path: string): (data: Json) => Json[] {
  // A malformed path is to be named as it was typed.
  compileXPath(path);
  if (/@|attribute\s*::/.test(path.replace(/'[^']*'|"[^"]*"/g, "")))
    throw new Failure(`The path ${path} asks for an attribute, which JSON and YAML do not have`, {
      hint: "Leave out the @: each member is an element.",
    });
  // A document holds one element, which stands for the whole value, so paths from the top start inside it.
  const query = compileXPath(
    path.replace(FROM_THE_TOP, (found, at: number) =>
      found[0] !== "/" ? found : path.slice(at + 1).trim() ? "/*/" : "/*",
    ),
  );
  return (data) => {
    const document = new DOMImplementation().createDocument(null, "");
    const values: Json[] = [];
    const add = (parent: Node, name: string, value: Json): void => {
      const element = document.createElement(/^[\p{L}_][\p{L}\d_.-]*$/u.test(name) ? name : "_");
      // A match is only text, so each element says which value it stands for.
      element.setAttribute("n", String(values.push(value) - 1));
      parent.appendChild(element);
      if (isNested(value)) for (const [key, item] of Object.entries(value)) add(element, key, item);
      else if (value !== null) element.appendChild(document.createTextNode(textOf(value)));
    };
    add(document, "", data);
    return query(document).map((match) =>
      match.kind === "element" ? (values[Number(/ n="(\d+)"/.exec(match.xml())?.[1])] ?? null) : matchText(match),
    );
  };
}
