import { isCredentialHeader, isSecretName } from "../../base/secrets/secrets.js";
import type { ImportedValue } from "./model.js";
import { slug, UniqueNames } from "./names.js";
import { isReserved } from "./reserved.js";
import { partsOf, plainText, type Text, valueNamed } from "./text.js";

/** The values of one import. When a project is written, addresses and credentials join them and stay out of the spec. */
export class Collected {
  readonly values: ImportedValue[] = [];
  /** Whether something stands for base_url yet. */
  hasBase = false;
  private readonly names = new UniqueNames((name, number) => `${name}_${number}`, ["base_url"]);
  private readonly stable = new Map<string, string>();
  private readonly moved = new Map<string, string>();

  constructor(private readonly asProject: boolean) {}

  /** A name like the wanted one, which no other value and no setting has. */
  freeName(wanted: string): string {
    const name = wanted.normalize().replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "_") || "value";
    return this.names.take(isReserved(name) ? `my_${name}` : name);
  }

  /** The same free name each time that one is wanted. */
  stableName(wanted: string): string {
    const name = this.stable.get(wanted) ?? this.freeName(wanted);
    this.stable.set(wanted, name);
    return name;
  }

  /** An origin, such as https://example.com. The first one becomes base_url. */
  origin(origin: string): Text {
    if (!this.asProject) return origin;
    const first = !this.hasBase;
    this.hasBase = true;
    const host = origin.replace(/^.*\/\//, "");
    return this.move("origin", origin, () => (first ? "base_url" : this.freeName(`url_${host}`)));
  }

  credential(wanted: string, value: Text): Text {
    const plain = plainText(value);
    if (!this.asProject || !plain) return value;
    return this.move(wanted, plain, () => this.freeName(slug(wanted, "secret").replaceAll("-", "_")));
  }

  inHeader(name: Text, value: Text): Text {
    const header = plainText(name) ?? "";
    // "secret" in a name has its value masked wherever it shows.
    return isCredentialHeader(header) ? this.credential(`${header}_secret`, value) : this.inField(name, value);
  }

  inField(name: Text, value: Text): Text {
    const field = plainText(name) ?? "";
    return isSecretName(field) ? this.credential(field, value) : value;
  }

  inQuery(url: Text): Text {
    return this.within(url, /([?&]([\w.-]+)=)([^&#]+)/g);
  }

  inForm(body: Text): Text {
    return this.within(body, /((?:^|&)([\w.-]+)=)([^&]+)/g);
  }

  inJson(body: Text): Text {
    return this.within(body, /((?<!\\)"([\w.-]+)"\s*:\s*")([^"\\]+)(?=")/g);
  }

  /** The pattern's groups are what stands before a value, the name in that, and the value. */
  private within(text: Text, pattern: RegExp): Text {
    return partsOf(text).map((part) => {
      if (typeof part !== "string") return part;
      const pieces: Text[] = [];
      let at = 0;
      for (const { 0: whole, 1: before = "", 2: name = "", 3: value = "", index } of part.matchAll(pattern)) {
        pieces.push(part.slice(at, index), before, this.inField(name, value));
        at = index + whole.length;
      }
      return [pieces, part.slice(at)];
    });
  }

  private move(kind: string, value: string, newName: () => string): Text {
    const key = JSON.stringify([kind.toLowerCase(), value]);
    const name = this.moved.get(key) ?? newName();
    if (!this.moved.has(key)) this.values.push({ name, value });
    this.moved.set(key, name);
    return valueNamed(name);
  }
}
