import { BlockList, isIP } from "node:net";
import { Failure } from "../base/problems/failure.js";
import type { OsEnvironment } from "../project/project.js";
import { isLoopback, type Origin } from "./address.js";

/** The proxy for an origin: the client's own, else the one that the OS environment names. */
export function proxyFor(origin: Origin, setting: string | undefined, os: OsEnvironment): string | undefined {
  if (setting) return setting.toLowerCase() === "none" ? undefined : proxyUrl(setting);
  if (isLoopback(origin.hostname)) return undefined;
  const proxy = origin.secure ? os.https_proxy || os.HTTPS_PROXY : os.http_proxy || os.HTTP_PROXY;
  return proxy && !isExempt(origin, os.no_proxy || os.NO_PROXY || "") ? proxyUrl(proxy) : undefined;
}

function isExempt({ hostname, port }: Origin, list: string): boolean {
  return list.split(/[\s,]+/).some((entry) => {
    if (entry === "*") return true;
    if (entry.includes("/")) return isInRange(hostname, entry);
    const [, name = entry, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
    const domain = name.replace(/^\*?\.|[[\]]/g, "").toLowerCase();
    return (
      domain && (!onlyPort || Number(onlyPort) === port) && (hostname === domain || hostname.endsWith(`.${domain}`))
    );
  });
}

/** For an entry such as 10.0.0.0/8. */
function isInRange(hostname: string, range: string): boolean {
  const [start = "", bits] = range.split("/");
  const version = isIP(start);
  if (!version || isIP(hostname) !== version || !/^\d+$/.test(bits ?? "") || Number(bits) > (version === 4 ? 32 : 128))
    return false;
  const list = new BlockList();
  const family = version === 4 ? "ipv4" : "ipv6";
  list.addSubnet(start, Number(bits), family);
  return list.check(hostname, family);
}

function proxyUrl(text: string): string {
  const url = text.includes("://") ? text : `http://${text}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return url;
  throw new Failure("The proxy's address cannot be used", { hint: "Write it like http://proxy.example.com:3128." });
}
