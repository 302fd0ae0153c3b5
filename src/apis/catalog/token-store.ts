import { existsSync } from "node:fs";
import { Failure, messageOf } from "../../base/problems/failure.js";
import { fileFailure } from "../../project/file-errors.js";
import { withLock } from "../../project/lock.js";
import { parseProperties } from "../../project/properties.js";
import type { Catalog } from "./catalog.js";
import type { Tokens } from "./token-reply.js";

const OWN_LINE = /^\s*((access|id|refresh)_token|expires_at|origin)\s*[=:]/;

/** The tokens that one origin issued, kept in auth.properties. Other processes may change that file at any time. */
export class TokenStore {
  private seen = "";
  private tokens: Tokens | undefined;

  constructor(
    private readonly catalog: Catalog,
    readonly origin: string,
  ) {}

  /** It gives the same object for as long as the tokens stay the same. */
  read(): Tokens | undefined {
    const text = this.text();
    if (text === this.seen) return this.tokens;
    this.seen = text;
    const values = new Map(parseProperties(text, "").properties.map(({ key, value }) => [key, value || undefined]));
    const expiresAt = Number(values.get("expires_at"));
    const found = this.masked({
      access: values.get("access_token"),
      id: values.get("id_token"),
      refresh: values.get("refresh_token"),
      expiresAt: Number.isNaN(expiresAt) ? undefined : expiresAt,
    });
    // Tokens from another environment's server are not ours to send.
    if ((values.get("origin") ?? this.origin) === this.origin) this.tokens = found;
    return this.tokens;
  }

  /** Replaces the tokens with what `change` makes of the latest ones. If the file cannot be written, they stay in memory. */
  async update(change: (latest: Tokens | undefined) => Tokens): Promise<void> {
    const { files, tokenFile } = this.catalog;
    let changed = false;
    try {
      await withLock(tokenFile, () => {
        const latest = this.read();
        this.tokens = this.masked(change(latest));
        changed = true;
        if (this.tokens === latest) return;
        const text = this.textWith(this.tokens);
        files.write(tokenFile, text, 0o600);
        this.seen = text;
      });
    } catch (error) {
      if (!changed) this.tokens = this.masked(change(this.tokens));
      throw fileFailure("write", files.display(tokenFile), error);
    }
  }

  private text(): string {
    const { files, tokenFile } = this.catalog;
    try {
      return existsSync(tokenFile) ? files.readText(tokenFile) : "";
    } catch (error) {
      throw new Failure(messageOf(error), { hint: "Delete it. The next call signs in again." });
    }
  }

  /** Lines that the user added stay. */
  private textWith({ access, id, refresh, expiresAt }: Tokens): string {
    const values = {
      access_token: access,
      id_token: id,
      refresh_token: refresh,
      expires_at: expiresAt,
      origin: this.origin,
    };
    const own = Object.entries(values).map(([key, value = ""]) => `${key}=${String(value).replaceAll("\\", "\\\\")}`);
    const others = this.seen.split("\n").filter((line) => line.trim() && !OWN_LINE.test(line));
    return `${[...own, ...others].join("\n")}\n`;
  }

  private masked(tokens: Tokens): Tokens {
    for (const token of [tokens.access, tokens.id, tokens.refresh]) if (token) this.catalog.secrets.add(token);
    return tokens;
  }
}
