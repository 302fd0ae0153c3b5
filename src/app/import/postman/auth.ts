import { isObject, type Json, memberOf, textOf } from "../../../base/data/json.js";
import { quote } from "../../../base/words.js";
import type { Context } from "./body.js";
import { pairsIn, textAt } from "./collection.js";

/** What authentication adds to a request. Each text still has its `{{variables}}`. */
export interface ImportedAuth {
  header?: [name: string, value: string];
  query?: [name: string, value: string];
  basic?: [user: string, password: string];
  digest?: [user: string, password: string];
  aws?: [accessKey: string, secretKey: string, service: string, region: string];
}

/** `owners` are the request, its folders and the collection, the nearest first. */
export function readAuth(owners: readonly (Json | undefined)[], { variables, fault }: Context): ImportedAuth {
  const auth = owners
    .map((owner) => memberOf(owner, "auth"))
    .find((each) => (textAt(each, "type") ?? "inherit") !== "inherit");
  const type = textAt(auth, "type") ?? "noauth";
  const listed = memberOf(auth, type);
  // Version 2.0 has an object where 2.1 has a list.
  const values = new Map(
    isObject(listed)
      ? Object.entries(listed).map(([key, value]) => [key, textOf(value ?? "")])
      : pairsIn([listed ?? []].flat()),
  );
  const value = (key: string): string => values.get(key) ?? "";
  const token = value(type === "bearer" ? "token" : "accessToken");

  if (type === "noauth" || variables.isStillEmpty(token)) return {};
  if (type === "basic") return { basic: [value("username"), value("password")] };
  if (type === "digest") return { digest: [value("username"), value("password")] };
  if (type === "awsv4" && !value("sessionToken") && value("addAuthDataToQuery") !== "true")
    return {
      aws: [value("accessKey"), value("secretKey"), value("service") || "execute-api", value("region") || "us-east-1"],
    };
  if (type === "bearer") return token ? { header: ["Authorization", `Bearer ${token}`] } : {};
  if (type === "apikey")
    return value("key") ? { [value("in") === "query" ? "query" : "header"]: [value("key"), value("value")] } : {};
  if (type === "oauth2" && token) {
    if (value("addTokenTo") === "queryParams") return { query: ["access_token", token] };
    return { header: ["Authorization", `${(values.get("headerPrefix") ?? "Bearer").trim()} ${token}`.trimStart()] };
  }
  fault(
    type === "oauth2"
      ? "The OAuth 2.0 token is not in the collection. Set auth.type = oauth2 and its settings to have one fetched"
      : `Authentication of the kind ${quote(type)} was not converted`,
  );
  return {};
}
