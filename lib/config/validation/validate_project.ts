import { type Data, type DataRecord, entriesOf } from "../../python/mod.ts";
import { CONFIG_SECTIONS } from "../project/config_sections.ts";
import { asRecord } from "../yaml/parse_option.ts";
import { type PlaceOf, placesBelow } from "../yaml/parse_yaml.ts";
import { checkSchema } from "./check_schema.ts";
import { inFileOrder, type Problem } from "./problem.ts";
import { type ConfigKind, validateConfig } from "./validate_config.ts";
import { CONFIGS } from "../../generated/validators.js";

interface ProjectFile {
  data: DataRecord;
  placeOf: PlaceOf;
}

/** A package's name is a name in every template, where it must not hide one of these. */
const RESERVED_NAMES = new Set<Data>(
  ("_sql_results adapter api column config context database env env_var exceptions execute flags " +
    "fromjson fromyaml graph invocation_id load_agate_table load_result log model modules " +
    "post_hooks pre_hooks ref render return run_started_at schema source sql sql_now " +
    "store_raw_result store_result target this tojson toyaml try_or_compiler_error var write")
    .split(" "),
);

const RENAMED_KEYS = [
  { old: "source-paths", key: "model-paths", warning: "ConfigSourcePathDeprecation" },
  { old: "data-paths", key: "seed-paths", warning: "ConfigDataPathDeprecation" },
];

const KEYS_THAT_BECAME_FLAGS = [
  { key: "log-path", usual: "logs", warning: "ConfigLogPathDeprecation" },
  { key: "target-path", usual: "target", warning: "ConfigTargetPathDeprecation" },
];

/** Tells whether a project cannot have this name although it is an identifier. */
export function isReservedName(name: Data): boolean {
  return RESERVED_NAMES.has(name);
}

/** Checks a rendered dbt_project.yml. Without `withConfigs` it reports only what dbt would. */
export function validateProject(
  file: ProjectFile,
  { adapter, withConfigs }: { adapter?: string; withConfigs: boolean },
): Problem[] {
  const { data, placeOf } = file;
  const configs = (withConfigs ? CONFIG_SECTIONS : []).flatMap(({ key, kind }) =>
    checkFolder({ data: asRecord(data[key]), placeOf: placesBelow(placeOf, [key]) }, kind, adapter)
  );
  return inFileOrder([
    ...checkSchema("project", file).filter(({ warning }) => withConfigs || !warning),
    ...checkKeys(file),
    ...configs,
  ]);
}

function* checkKeys({ data, placeOf }: ProjectFile): Iterable<Problem> {
  if (isReservedName(data.name)) {
    const message = `A project cannot be named "${data.name}", which templates use already`;
    yield { message, place: placeOf(["name"]), hint: "Choose another name." };
  }
  if (data["config-version"] === 1) {
    const hint = 'Remove it, and move any "vars" under "models" to the top of the file.';
    yield {
      message: "config-version 1 is not supported",
      place: placeOf(["config-version"]),
      hint,
    };
  }
  if (entriesOf(data.tests)?.length && entriesOf(data.data_tests)?.length) {
    const hint = 'Move the configs of "tests" to "data_tests".';
    yield { message: 'Both "tests" and "data_tests" are given', place: placeOf(["tests"]), hint };
  }
  for (const { old, key, warning } of RENAMED_KEYS.filter(({ old }) => old in data)) {
    const place = placeOf([old]);
    yield key in data
      ? { message: `Both "${old}" and "${key}" are given`, place, hint: `Keep only "${key}".` }
      : { warning, message: `"${old}" is deprecated`, place, hint: `Rename it to "${key}".` };
  }
  for (const { key, usual, warning } of KEYS_THAT_BECAME_FLAGS) {
    if (!(key in data) || data[key] === usual) continue;
    const hint = `Pass --${key}, or set DBT_${key.toUpperCase().replace("-", "_")}.`;
    yield { warning, message: `"${key}" is deprecated here`, place: placeOf([key]), hint };
  }
}

/** Every problem here is a warning: dbt accepts any config until it reaches a resource. */
function checkFolder(
  { data, placeOf }: ProjectFile,
  kind: ConfigKind,
  adapter?: string,
): Problem[] {
  return Object.entries(data).flatMap(([written, value]): Problem[] => {
    const key = written.replace(/^\+\s*/, "");
    const isBare = key === written;
    const isKnown = CONFIGS[kind].keys.includes(key);
    const placeInKey = placesBelow(placeOf, [written]);
    if (isBare && (value === null || key === "vars")) return [];
    if (isBare && entriesOf(value) && !(isKnown && holdsNoConfigs(value, kind))) {
      return checkFolder({ data: asRecord(value), placeOf: placeInKey }, kind, adapter);
    }
    const place: PlaceOf = (keyPath, part) => placeInKey(keyPath.slice(1), part);
    const problems = validateConfig(kind, { [key]: value }, { adapter, place })
      .map((problem) => ({ ...problem, warning: problem.warning ?? "SuspectValue" }));
    return isBare && isKnown ? [missingPlus(key, placeInKey), ...problems] : problems;
  });
}

/** A mapping named like a config, such as `docs`, may just as well be a folder. */
function holdsNoConfigs(level: Data, kind: ConfigKind): boolean {
  return Object.entries(asRecord(level)).every(([key, value]) =>
    key[0] !== "+" && !entriesOf(value) && !CONFIGS[kind].keys.includes(key)
  );
}

function missingPlus(key: string, placeOf: PlaceOf): Problem {
  return {
    warning: "MissingPlusPrefixDeprecation",
    message: `The config "${key}" has no "+" to tell it from a folder`,
    place: placeOf([]),
    hint: `Write "+${key}".`,
  };
}
