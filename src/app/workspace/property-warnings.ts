import { type Problem, warningAt } from "../../base/problems/problem.js";
import type { Secrets } from "../../base/secrets/secrets.js";
import { isCredentialSetting } from "../../http/auth/credentials.js";
import type { Project } from "../../project/project.js";

/** A way in which a property's value is not what its author sees. `written` is the value as it stands in the file. */
interface Doubt {
  message: string;
  advice: string;
  /** The value to write, if the doubt applies. */
  mend(written: string, name: string, project: Project): string | undefined;
}

/** A backslash before a sign that it does not change was meant to stay. */
const LOST_BACKSLASH = /\\(?![tnrfu:=#!"' ]|$)/;
/** In a path or a domain's account, \t and \n start a name. */
const WINDOWS_NAME =
  /^(?:[A-Za-z]:|\.\.?|\/[\w.-]+)\\[tnrf]|^[A-Z][A-Z\d_-]+\\[tnrf][a-z][\w.-]*$|^[\w.-]+(?:\\[\w.-]+)+\.[a-z]{2,4}$/;
/** Not "Order #12", "1px solid #fff" or "Hello #team". */
const COMMENT =
  /(?:(?:^|\s)#\s+[^\d\s]|\s\s#(?!\{)|\s#(?<=^(?:\d\w*|true|false|\w+:\/\/\S+)\s#)(?![\da-f]{3,8}\b|[\d{])).*$/is;

const DOUBTS: readonly Doubt[] = [
  {
    message: "A single \\ in this value is not kept",
    advice: "Write \\\\ for a backslash, or use / in a path",
    mend(written) {
      const single = written.replaceAll("\\\\", "/");
      if (!LOST_BACKSLASH.test(single) && !WINDOWS_NAME.test(single)) return undefined;
      return written
        .replace(/\\\\?/g, "\\\\")
        .replace(/^\\\\(?=[\w.-]+\\)/, (start) => (written.startsWith("\\\\") ? start + start : start));
    },
  },
  {
    message: "The quotes around this value are part of it",
    advice: 'If they are meant, write the first as \\". If not, remove them',
    // An entity tag has quotes of its own.
    mend: (written, name) =>
      /etag|match/i.test(name) ? undefined : /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”)$/.exec(written)?.slice(1).join(""),
  },
  {
    message: "The # comment on this line is part of the value",
    advice: "If the # is meant, write \\#. If not, move the comment to a line of its own",
    mend: (written) =>
      written.includes("#") && COMMENT.test(written) ? written.replace(COMMENT, "").trim() : undefined,
  },
  {
    message: "A name in {{ }} is plain text here, and not that name's value",
    advice: "For the value, write it in ${ }",
    mend(written, _, { values }) {
      const mended = written.replace(/\{\{ ?([\w.-]+) ?\}\}/g, (typed, name: string) =>
        values.has(name) ? `\${${name}}` : typed,
      );
      return mended === written ? undefined : mended;
    },
  },
];

export function propertyWarnings(project: Project, secrets: Secrets): Problem[] {
  const warnings: Problem[] = [];
  for (const [name, binding] of project.values) {
    const { written, text, span } = binding.weaker ?? binding;
    if (written === undefined) continue;
    for (const { message, advice, mend } of DOUBTS) {
      const mended = mend(written, name, project);
      if (mended === undefined) continue;
      // The mended form of a secret is not one that masking knows.
      const isSecret =
        secrets.hides(name) ||
        isCredentialSetting(name) ||
        /@|header\./.test(name + text) ||
        secrets.mask(text) !== text;
      warnings.push(warningAt(span, message, isSecret ? `${advice}.` : `${advice}: ${name} = ${mended}`));
    }
  }
  return warnings;
}
