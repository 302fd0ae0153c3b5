import type { Parameter } from "../../apis/openapi/model.js";
import type { Sampler } from "../../apis/openapi/sample.js";
import { type Json, sameJson, textOf } from "../../base/data/json.js";
import { percentEncode } from "../../base/encodings.js";
import type { ImportedValue } from "./model.js";
import { slug, UniqueNames } from "./names.js";
import { isReserved } from "./reserved.js";
import { type Text, valueNamed } from "./text.js";

/** Under /users such a name means something else than under /orders. */
const GENERAL = /^(id|uuid|guid|name|key|slug|index|number|code|type|version|token)$/;

/** Path parameters as values, so that each is set once for all the addresses that hold it. */
export class PathValues {
  readonly values: ImportedValue[] = [];
  private readonly known = new Map<string, { name: string; value: Json }[]>();
  private readonly names = new UniqueNames((name, number) => `${name}_${number}`);

  constructor(private readonly sampler: Sampler) {}

  /** `sample` fits the parameter, and is no list or object. */
  use(parameter: Parameter, path: string, sample: Json): Text {
    const own = wordsIn(parameter.name);
    const before = path.slice(0, path.indexOf(`{${parameter.name}}`)).split("/");
    const owner = singular(wordsIn(before.findLast((segment) => /^\p{L}[^{]*$/u.test(segment)) ?? "path"));
    const purpose = GENERAL.test(own) ? `${owner}_${own}` : own;
    const fits = (value: Json): boolean => !parameter.schema || this.sampler.fits(parameter.schema, value);
    const others = this.known.get(purpose) ?? [];
    const shared = others.find(({ value }) =>
      [value, textOf(value)].some((each) => fits(each) || sameJson(each, sample)),
    );
    if (shared) return valueNamed(shared.name);

    const wanted = others.length && purpose === own ? `${owner}_${own}` : purpose;
    // The other values of an import start with these.
    const name = this.names.take(isReserved(wanted) || /^(api_|base_url|\d)/.test(wanted) ? `my_${wanted}` : wanted);
    const telling = `my-${slug(purpose)}`;
    const value = (sample === "string" || sample === "example") && fits(telling) ? telling : sample;
    this.known.set(purpose, [...others, { name, value }]);
    const [about = ""] = parameter.description?.trim().split("\n", 1) ?? [];
    const comment = `{${parameter.name}}, as in ${path}${about && `: ${about}`}`;
    this.values.push({ name, value: percentEncode(textOf(value)), comment, yields: true });
    return valueNamed(name);
  }
}

/** `petId` and `pet-id` become `pet_id`. */
function wordsIn(name: string): string {
  return slug(name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2"), "value").replaceAll("-", "_");
}

function singular(word: string): string {
  return word.replace(/ies$/, "y").replace(/(?<=ss|x|ch|sh|us)es$|(?<![su])s$/, "");
}
