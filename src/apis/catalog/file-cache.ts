import { basename, extname } from "node:path";
import { statOf, walk } from "../../project/walk.js";
import type { Description } from "./endpoint.js";

/** Files' paths, by their names without the extension. */
export type Listing = ReadonlyMap<string, string>;

/** Some disks keep times only to two seconds, so a folder that changed since then may change again unseen. */
const SETTLED_AFTER = 2_000;

/** What a catalog's folders and files held, for as long as they do not change. */
export class FileCache {
  private readonly listings = new Map<string, { changed: number; files: Listing }>();
  private readonly parsed = new Map<string, { stamp: string; description: Promise<Description> }>();

  listing(folder: string, extension: string): Listing {
    const stats = statOf(folder);
    if (!stats?.isDirectory()) return new Map();
    const known = this.listings.get(extension);
    if (known?.changed === stats.mtimeMs) return known.files;
    const paths = walk(folder, { extensions: [extension], skipFolder: () => true });
    const files = new Map(paths.map((path) => [nameOf(path), path]));
    if (Date.now() - stats.mtimeMs > SETTLED_AFTER) this.listings.set(extension, { changed: stats.mtimeMs, files });
    return files;
  }

  fresh(path: string, read: () => Promise<Description>): Promise<Description> {
    const stats = statOf(path);
    const stamp = `${stats?.mtimeMs} ${stats?.ctimeMs} ${stats?.size}`;
    let entry = this.parsed.get(path);
    if (entry?.stamp !== stamp) {
      entry = { stamp, description: read() };
      this.parsed.set(path, entry);
    }
    return entry.description;
  }
}

function nameOf(path: string): string {
  return basename(path, extname(path)).normalize();
}
