import { quoteString } from "../../../adapters/mod.ts";
import type { NamedResource } from "../../../adapters/template/mod.ts";
import {
  callMethod,
  type DataRecord,
  Dict,
  percentFormat,
  toStr,
  toValue,
  valueError,
} from "../../../python/mod.ts";

type Formatter = (template: string, values: Dict) => string;

const FORMATTERS: ReadonlyMap<string, Formatter> = new Map(Object.entries<Formatter>({
  newstyle: (template, values) => toStr(callMethod(template, "format_map", [values])),
  oldstyle: (template, values) => percentFormat(template, values),
  template: (template, values) =>
    template.replace(/\$(?:\$|\{(\w+)\}|(\w+))/g, (_match, braced?: string, bare?: string) => {
      const name = braced ?? bare;
      const value = name === undefined ? "$" : values.get(name);
      if (value === undefined) throw valueError(`"external_location" uses the unknown "${name}"`);
      return toStr(value);
    }),
}));

/** Returns the SQL that reads a source from its `external_location`, if it has one. */
export function externalLocation(source: NamedResource): string | null {
  const { meta: configured, ...config } = (source.config ?? {}) as DataRecord;
  const settings = { ...configured as DataRecord, ...source.meta as DataRecord, ...config };
  const { external_location: template, formatter = "newstyle" } = settings;
  if (typeof template !== "string") return null;

  const format = FORMATTERS.get(String(formatter));
  if (!format) {
    const known = [...FORMATTERS.keys()].join(", ");
    throw valueError(
      `Source "${source.name}" has the unknown formatter "${formatter}"`,
      `Use one of ${known}.`,
    );
  }
  const { name = null, identifier = null, schema = null, database = null, tags = [] } = source;
  const values = Object.entries({ name, identifier, schema, database, tags, ...settings });
  const location = format(template, new Dict(values.map(([key, data]) => [key, toValue(data)])));
  return location.includes("(") || location.startsWith("'") ? location : quoteString(location);
}
