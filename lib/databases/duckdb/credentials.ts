import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";

const SECRET_NAME = /password|secret.|.secret|token|_key|key_id|connection_string|authorization/i;
/** The password or token in a URL or in a list of `name=value` settings. */
const IN_LOCATION = /(?<=:\/\/[^:/@]+:)[^@/]+(?=@)|(?<=(?:password|token)=)(?:'[^']*'|[^\s&;]+)/gi;

/** Returns a target's settings with the credentials in them masked, and those credentials. */
export function maskCredentials(output: DataRecord): { masked: DataRecord; secrets: string[] } {
  const secrets: string[] = [];
  const hide = (text: string) => (secrets.push(text), "*****");

  function mask(value: Data, name: string, inSecrets: boolean): Data {
    if (Array.isArray(value)) return value.map((item) => mask(item, name, inSecrets));
    if (isRecord(value)) {
      const inner = inSecrets || name === "secrets";
      return Object.fromEntries(
        Object.entries(value).map(([key, v]) => [key, mask(v, key, inner)]),
      );
    }
    if (typeof value !== "string") return value;
    // In an attachment, "secret" is only the name of one.
    const isSecret = SECRET_NAME.test(name) || inSecrets && name === "secret";
    return isSecret ? hide(value) : value.replace(IN_LOCATION, hide);
  }
  return { masked: mask(output, "", false) as DataRecord, secrets };
}
