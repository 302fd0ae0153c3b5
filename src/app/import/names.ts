/** Hands out each name once. Letter case does not tell names apart, as on most desktops' disks. */
export class UniqueNames {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly numbered: (name: string, number: number) => string,
    taken: Iterable<string> = [],
  ) {
    this.taken = new Set([...taken].map((name) => name.toLowerCase()));
  }

  take(wanted: string): string {
    let name = wanted;
    let number = this.counts.get(wanted) ?? 1;
    while (this.taken.has(name.toLowerCase())) name = this.numbered(wanted, ++number);
    this.counts.set(wanted, number);
    this.taken.add(name.toLowerCase());
    return name;
  }
}

/** Lower-case words with dashes between, fit for a tag or for a file name on any system. */
export function slug(name: string, fallback = "imported"): string {
  const words = name
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [fallback];
  const short = [...words.join("-")].slice(0, 60).join("").replace(/-$/, "");
  return /^(con|prn|aux|nul|com\d|lpt\d|session)$/.test(short) ? `${short}-api` : short;
}
