import { quoteString } from "../../../adapters/mod.ts";
import {
  type AdapterHost,
  type Methods,
  optionalText,
  textList,
  tryQuery,
} from "../../../adapters/template/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import {
  Dict,
  isTruthy,
  methodTable,
  pairsOf,
  toStr,
  type Value,
  valueError,
} from "../../../python/mod.ts";

/** Options of DuckDB's `copy`, by lower-case name. */
type Options = Map<string, Value>;

const COMPRESSION_SUFFIXES = new Map([["gzip", ".gz"], ["zstd", ".zst"]]);
const TEXT_OPTIONS = ["delimiter", "quote", "escape", "null"];
/** The options that reading a CSV file shares with writing it, each with its other spellings. */
const SHARED_CSV_OPTIONS = [
  ["delim", "delimiter", "sep"],
  ["dateformat", "date_format"],
  ["timestampformat", "timestamp_format"],
  ["quote"],
  ["escape"],
];

function readOptions(given: Value): Options {
  const options: Options = new Map();
  for (const [key, value] of pairsOf(given)) {
    const name = toStr(key).toLowerCase();
    if (options.has(name)) throw valueError(`The option "${name}" is set twice, in different case`);
    options.set(name, value);
  }
  return options;
}

const textOf = (options: Options, name: string) => optionalText(options.get(name)) ?? "";
const isOff = (text: string) => /^['" ]*(false|0|f|no|n)['" ]*$/i.test(text);

function unquoted(text: string): string {
  return /^'.*'$/s.test(text) ? text.slice(1, -1).replaceAll("''", "'") : text;
}

function partitionColumns(options: Options): string[] {
  return textOf(options, "partition_by").split(",")
    .map((name) => name.replace(/^[\s("]+|[\s)"]+$/g, "").toLowerCase()).filter(Boolean);
}

function writeOptions(location: string, options: Options): Options {
  if (!options.has("format")) {
    const [, format, suffix] = /\.(\w+?)(\.gz|\.zst)?$/.exec(location.toLowerCase()) ?? [];
    options.set("format", format ?? (options.has("delimiter") ? "csv" : "parquet"));
    for (const [compression, known] of COMPRESSION_SUFFIXES) {
      if (known === suffix && !options.has("compression")) options.set("compression", compression);
    }
  }
  if (options.get("format") === "csv" && !options.has("header")) options.set("header", 1);
  const partitions = textOf(options, "partition_by");
  if (/^[^(].*,/s.test(partitions)) options.set("partition_by", `(${partitions})`);
  return options;
}

function readLocation(location: string, options: Options): string {
  const set = (name: string) => isTruthy(options.get(name));
  const perThread = set("per_thread_output") &&
    (!isOff(textOf(options, "per_thread_output")) || set("file_size_bytes") ||
      set("row_groups_per_file"));
  const depth = partitionColumns(options).length;
  if (depth === 0 && !perThread) return location;

  const format = textOf(options, "format").toLowerCase() || "parquet";
  const extension = (textOf(options, "file_extension") || format).replace(/^\.+/, "");
  const compression = unquoted(textOf(options, "compression")).toLowerCase();
  const suffix = format === "parquet" ? "" : COMPRESSION_SUFFIXES.get(compression) ?? "";
  return `${location}${"/*".repeat(depth + 1)}.${extension}${
    extension.endsWith(suffix) ? "" : suffix
  }`;
}

/** The methods behind the `external` materialization, which writes a model to files. */
export const EXTERNAL_FILE_METHODS: Methods = methodTable<AdapterHost>({
  "external_write_options(write_location, rendered_options)"(_host, location: Value, given: Value) {
    const options = writeOptions(toStr(location), readOptions(given));
    // Macros go on to pass the same dict to the other methods, and expect the defaults in it.
    if (given instanceof Dict) {
      given.clear();
      for (const [name, value] of options) given.set(name, value);
    }
    return Array.from(options, ([name, value]) => {
      const text = toStr(value);
      return `${name} ${TEXT_OPTIONS.includes(name) ? quoteString(unquoted(text)) : text}`;
    }).join(", ");
  },
  "external_read_location(write_location, rendered_options)": (_host, location, given: Value) =>
    readLocation(toStr(location), readOptions(given)),
  "external_csv_read_defaults(write_options, read_options)"(_host, write: Value, read: Value) {
    const written = readOptions(write);
    const chosen = readOptions(read);
    return new Dict(SHARED_CSV_OPTIONS.flatMap((spellings): [Value, Value][] => {
      const used = spellings.find((name) => written.has(name));
      if (!used || spellings.some((name) => chosen.has(name))) return [];
      return [[spellings[0], unquoted(textOf(written, used)).replaceAll("'", "''")]];
    }));
  },
  "external_csv_null_string(rendered_options)"(_host, given: Value) {
    const options = readOptions(given);
    return unquoted(textOf(options, "nullstr") || textOf(options, "null")) || null;
  },
  "external_csv_read_names(rendered_options, column_names)"(_host, given: Value, names: Value) {
    const options = readOptions(given);
    if (!isOff(textOf(options, "header"))) return null;
    const partitions = partitionColumns(options);
    return textList(names).filter((name) => !partitions.includes(name.toLowerCase()));
  },
  "location_exists(location)": (host, location: Value) =>
    tryQuery(host, `select 1 from ${quoteString(toStr(location))} limit 0`, () => true) !== null,
  "store_relation(plugin_name, *args, **kwargs)"(_host, plugin: Value) {
    throw new SluiceError("Runtime", `Cannot run the Python plugin "${toStr(plugin)}"`, {
      hint: 'Remove "plugin" and "glue_register" from the model\'s config.',
    });
  },
});
