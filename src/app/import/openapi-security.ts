import type { SecurityScheme } from "../../apis/openapi/model.js";
import { quote } from "../../base/words.js";
import { type Entry, type ImportedValue, step, todo } from "./model.js";
import { UniqueNames } from "./names.js";
import { type Text, valueNamed } from "./text.js";

type Kind = "bearer" | "basic" | "header" | "query" | "cookie";

function kindOf({ type, scheme, name, in: place }: SecurityScheme): Kind | undefined {
  if (type === "oauth2" || type === "openIdConnect") return "bearer";
  if (type === "http") return scheme === "bearer" || scheme === "basic" ? scheme : undefined;
  return type === "apiKey" && name && (place === "header" || place === "query" || place === "cookie")
    ? place
    : undefined;
}

/** Steps that sign in, and the values in which users put their credentials. */
export class SecuritySteps {
  private readonly byPurpose = new Map<string, ImportedValue>();
  private readonly names = new UniqueNames((name, number) => `${name}_${number}`);

  get values(): ImportedValue[] {
    return [...this.byPurpose.values()];
  }

  /** For the first of the choices that steps can follow. */
  steps(choices: readonly SecurityScheme[][]): Entry[] {
    const schemes = choices.find((choice) => choice.every(kindOf)) ?? choices[0] ?? [];
    return schemes.map((scheme) => {
      const { id, name = "" } = scheme;
      const kind = kindOf(scheme);
      if (!kind) return todo(`No step signs in as the security scheme ${quote(id)} asks`);
      if (kind === "bearer") return step`Use bearer token ${this.value(id, "token")}`;
      if (kind === "basic")
        return step`Use basic authentication ${this.value(id, "user")}: ${this.value(id, "password")}`;
      const key = this.value(id, "key");
      if (kind === "header") return step`Use header ${name}: ${key}`;
      return kind === "query" ? step`With query ${name}: ${key}` : step`With cookie ${name}: ${key}`;
    });
  }

  /** Its name makes it a secret, so it is masked. */
  private value(id: string, what: string): Text {
    const purpose = `${what} ${id}`;
    const value = this.byPurpose.get(purpose) ?? {
      name: this.names.take(`api_${what}`),
      value: `put-your-${what}-here`,
      comment: `Put in the ${what} for ${id}.`,
      yields: true,
    };
    this.byPurpose.set(purpose, value);
    return valueNamed(value.name);
  }
}
