import type { Definition, Nodes, Parents, Table } from "mdast";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import { unified } from "unified";
import type { Prose } from "../../language/model.js";
import { type Child, h, table } from "./dom.js";

const markdown = unified().use(remarkParse).use(remarkGfm).freeze();
const TAGS = { paragraph: "p", blockquote: "blockquote", emphasis: "em", strong: "strong", delete: "del" } as const;
/** The parser's time grows faster than the text, so more than this is shown as typed. */
const MAX_PARSED = 20_000;

/** Markdown as elements. Raw HTML, and a link to anything but the web or mail, stay as typed. An image becomes a link. */
export function proseView(prose: readonly Prose[]): Child {
  if (!prose.length) return undefined;
  // The indent that a whole paragraph shares is layout, not a block of code.
  const source = prose.map(({ text }) => withoutIndent(text)).join("\n\n");
  try {
    if (source.length <= MAX_PARSED) return h("div", "prose", rendered(source));
  } catch {
    // Nesting that is too deep for the stack.
  }
  return h("div", "prose", h("p", "typed", source));
}

function withoutIndent(text: string): string {
  const indent = /^[ \t]*/.exec(text)?.[0] ?? "";
  return indent
    ? text
        .split("\n")
        .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line))
        .join("\n")
    : text;
}

function rendered(source: string): Child {
  const tree = markdown.parse(source);
  const definitions = tree.children.filter((node): node is Definition => node.type === "definition");
  const typed = ({ position }: Nodes): Child =>
    h("span", "typed", source.slice(position?.start.offset, position?.end.offset));
  const inside = (node: Parents): Child[] => node.children.map(view);
  const link = (node: Nodes, url: string | undefined, label: Child): Child =>
    url && /^(https?:\/\/|mailto:)/i.test(url)
      ? h("a", { href: url, rel: "noopener noreferrer", target: "_blank" }, label || url)
      : typed(node);
  const urlOf = (identifier: string): string | undefined =>
    definitions.find((each) => each.identifier === identifier)?.url;
  const tableView = ({ children }: Table): Child => {
    const [head = [], ...rows] = children.map((row) => row.children.map(inside));
    return table(head, rows);
  };

  function view(node: Nodes): Child {
    switch (node.type) {
      case "root":
        return inside(node);
      case "text":
        return node.value;
      case "paragraph":
      case "blockquote":
      case "emphasis":
      case "strong":
      case "delete":
        return h(TAGS[node.type], {}, inside(node));
      case "heading":
        return h("h4", {}, inside(node));
      case "inlineCode":
        return h("code", {}, node.value);
      case "code":
        return h("pre", {}, node.value);
      case "break":
        return h("br");
      case "thematicBreak":
        return h("hr");
      case "list":
        return h(node.ordered ? "ol" : "ul", { start: node.start?.toString() }, inside(node));
      case "listItem":
        return h(
          "li",
          {},
          typeof node.checked === "boolean" && h("span", "box", node.checked ? "☑" : "☐"),
          inside(node),
        );
      case "table":
        return tableView(node);
      case "link":
        return link(node, node.url, inside(node));
      case "linkReference":
        return link(node, urlOf(node.identifier), inside(node));
      case "image":
        return link(node, node.url, node.alt ?? "");
      case "imageReference":
        return link(node, urlOf(node.identifier), node.alt ?? "");
      case "definition":
        return undefined;
      default:
        return typed(node);
    }
  }
  return view(tree);
}
