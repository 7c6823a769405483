import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";
import { asList } from "../config/merge_config.ts";
import { below, type Origin } from "../origin.ts";
import { type Entry, type EntryReader, fieldsOf } from "./entry_reader.ts";
import { SECTIONS } from "./sections.ts";

const MODEL_KEYS = ["constraints", "comment", "options", "columns"];

/**
 * Reads the models of a version 1 file, where their names are the top-level keys, as entries of
 * `models`. A newer file may keep YAML anchors under such keys, so it has none.
 */
export function version1Models(reader: EntryReader, file: DataRecord, path: string): Entry[] {
  const declared = file.version === 1 || file.version === "1";
  if (!declared && ("version" in file || SECTIONS.some((section) => section in file))) return [];
  const entries = Object.entries(file).flatMap(([name, model]): Entry[] => {
    if (!isRecord(model) || !MODEL_KEYS.some((key) => key in model)) return [];
    const origin = { path, keyPath: [name] };
    return [{ data: convertModel(reader, name, model, origin), origin }];
  });
  if (entries.length > 0) {
    const message = 'This file is in the version 1 format. List its models under "models:"';
    reader.warn("PropertyFileVersion1Deprecation", message, entries[0].origin);
  }
  return entries;
}

function convertModel(
  reader: EntryReader,
  name: string,
  { constraints = null, ...given }: DataRecord,
  origin: Origin,
): DataRecord {
  const model: DataRecord = { ...convertShared(given), name };
  const written = isRecord(given.columns)
    ? Object.entries(given.columns).map(([name, said]): Data =>
      isRecord(said) ? { ...said, name } : { name, description: said }
    )
    : asList(given.columns ?? null);
  const columns = written.map((column) => isRecord(column) ? convertShared(column) : column);
  const at = below(origin, "constraints");
  if (constraints !== null && !isRecord(constraints)) {
    reader.fail(at, '"constraints" must map the names of tests to lists of columns');
  }
  for (const [test, uses] of Object.entries(constraints ?? {})) {
    for (const use of asList(uses)) {
      const [column, args] = splitConstraint(test, use);
      let owner = column === undefined
        ? model
        : columns.find((each): each is DataRecord => isRecord(each) && each.name === column);
      if (!owner) columns.push(owner = { name: column! });
      owner.data_tests = [...asList(owner.data_tests ?? null), { [test]: { arguments: args } }];
    }
  }
  return { ...model, columns };
}

function convertShared({ comment, tests, ...rest }: DataRecord): DataRecord {
  return fieldsOf({ description: comment ?? null, data_tests: tests ?? null, ...rest });
}

/** Returns the column that a constraint is about, if any, and its other arguments. */
function splitConstraint(test: string, use: Data): [column: Data | undefined, args: DataRecord] {
  if (!isRecord(use)) return [use, {}];
  const { [test === "relationships" ? "from" : "field"]: column, ...args } = use;
  if (test === "relationships" && typeof args.to === "string" && /^\w+$/.test(args.to)) {
    args.to = `ref('${args.to}')`;
  }
  return [column, args];
}
