import { SluiceError } from "../../errors/mod.ts";
import { type Data, type DataRecord, entriesOf, isRecord } from "../../python/mod.ts";
import { keyText } from "./compose.ts";
import { parseYaml } from "./parse_yaml.ts";

/** Reads the YAML mapping given to an option such as `--vars`. */
export function parseYamlOption(option: string, text: string): DataRecord {
  if (text === "{}") return {};
  const hint = `Write it like this: ${option} '{name: value, other: 2}'`;
  let data: Data;
  try {
    const secret = text.includes("DBT_ENV_SECRET");
    ({ data } = parseYaml({ path: option, text }, { verbatim: true, secret }));
  } catch (thrown) {
    if (!(thrown instanceof SluiceError)) throw thrown;
    throw SluiceError.from({ ...thrown.report, kind: "Usage" }).within({ hint });
  }
  if (entriesOf(data)) return asRecord(data);
  throw new SluiceError("Usage", `${option} takes a YAML mapping`, { hint });
}

/** Returns a mapping with its keys as text. Anything else gives an empty record. */
export function asRecord(data: Data | undefined): DataRecord {
  if (isRecord(data)) return data;
  return Object.fromEntries((entriesOf(data) ?? []).map(([key, value]) => [keyText(key), value]));
}
