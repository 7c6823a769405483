import { type ErrorKind, SluiceError } from "../errors/mod.ts";
import { callSite } from "../jinja/mod.ts";
import {
  Dict,
  type FunctionBody,
  functionTable,
  lookUpAttr,
  toList,
  toStr,
  type Value,
  valueError,
} from "../python/mod.ts";
import { contractError } from "./contract_error.ts";
import type { NodeScope } from "./node_scope.ts";

const field = (value: Value, name: string): string => toStr(lookUpAttr(value, name));

function raising(error: (...args: Value[]) => SluiceError): FunctionBody {
  return (...args: Value[]) => {
    throw error(...args);
  };
}

function asKind(kind: ErrorKind): FunctionBody {
  return raising((message) => new SluiceError(kind, toStr(message)));
}

const RAISERS = functionTable({
  "raise_compiler_error(msg, node?)": asKind("Compilation"),
  "raise_database_error(msg, node?)": asKind("Database"),
  "raise_dependency_error(msg)": asKind("Dependency"),
  "raise_fail_fast_error(msg, node?)": asKind("Runtime"),
  "raise_not_implemented(msg)": asKind("Runtime"),
  "raise_cache_inconsistent(message)": asKind("Runtime"),
  "raise_contract_error(yaml_columns, sql_columns)": raising(contractError),
  "column_type_missing(column_names)": raising((names) =>
    valueError(
      `The contract gives no data_type for ${toList(names).map(toStr).join(", ")}`,
      "A model with an enforced contract needs a data_type for every column.",
    )
  ),
  "missing_config(model, name)": raising((model, name) =>
    valueError(`${field(model, "unique_id")} needs the config "${toStr(name)}"`)
  ),
  "missing_materialization(model, adapter_type)": raising((model, adapter) => {
    const name = field(lookUpAttr(model, "config"), "materialized");
    return valueError(`There is no materialization "${name}" for ${toStr(adapter)}`);
  }),
  "missing_relation(relation, model?)": raising((relation) =>
    valueError(`The relation ${toStr(relation)} does not exist`)
  ),
  "relation_wrong_type(relation, expected_type, model?)": raising((relation, type) =>
    valueError(
      `Cannot create the ${toStr(type)} ${toStr(relation)}: it exists as a ${
        field(relation, "type")
      }`,
      "Drop it, or run again with --full-refresh.",
    )
  ),
  "raise_ambiguous_alias(node_1, node_2, duped_name?)": raising((first, second) =>
    valueError(
      `${field(first, "unique_id")} and ${field(second, "unique_id")} build the same relation`,
    )
  ),
  "raise_ambiguous_catalog_match(unique_id, match_1, match_2)": raising((id) =>
    valueError(`Two relations match ${toStr(id)}, and differ only in case`)
  ),
  "raise_dataclass_not_dict(obj)": raising((value) => valueError(`${toStr(value)} is not a dict`)),
  "raise_dep_not_found(node, node_description, required_pkg)": raising((_, what, name) =>
    valueError(
      `${toStr(what)} needs the package "${toStr(name)}", which is not installed`,
      "Add it to packages.yml, and run `sluice deps`.",
    )
  ),
  "raise_duplicate_patch_name(patch_1, existing_patch_path)": raising((patch, path) =>
    valueError(`"${field(patch, "name")}" is already described in ${toStr(path)}`)
  ),
  "raise_duplicate_resource_name(node_1, node_2)": raising((first) =>
    valueError(`Two resources are named "${field(first, "name")}"`)
  ),
  "raise_invalid_property_yml_version(path, issue)": raising((path, issue) =>
    valueError(`The property file ${toStr(path)} is invalid: ${toStr(issue)}`)
  ),
});

/** Returns the `exceptions` variable. */
export function exceptionsObject(scope: NodeScope): Value {
  function warn(name: string, message: string): string {
    scope.project.host.warn(name, message, callSite(scope));
    return "";
  }
  return Dict.of({
    ...RAISERS,
    ...functionTable({
      "warn(msg, node?)": (message: Value) => warn("JinjaLogWarning", toStr(message)),
      // The built-in macros' way to give a warning of Sluice's own.
      "warn_as(name, msg)": (name: Value, message: Value) => warn(toStr(name), toStr(message)),
      "warn_snapshot_timestamp_data_types(snapshot_time_data_type, updated_at_data_type)": (
        snapshotType: Value,
        columnType: Value,
      ) =>
        warn(
          "SnapshotTimestampWarning",
          `The snapshot's time columns are of type ${toStr(snapshotType)}, but its updated_at ` +
            `is of type ${toStr(columnType)}. Cast updated_at so that they agree.`,
        ),
    }),
  });
}
