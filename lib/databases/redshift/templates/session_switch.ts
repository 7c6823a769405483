import { quoteIdentifier, quoteString } from "../../../adapters/mod.ts";
import { type AdapterHost, executeSql, optionalText } from "../../../adapters/template/mod.ts";
import type { DataRecord } from "../../../python/mod.ts";
import { targetSetting } from "./target_setting.ts";

/** Runs `work` in another database, if the target has `datasharing`. */
export function inDatabase<Result>(
  host: AdapterHost,
  database: string | null,
  work: () => Result,
): Result {
  const name = database?.replace(/^"|"$/g, "").toLowerCase();
  const stays = !name || name === host.database?.toLowerCase();
  if (stays || !targetSetting(host, "datasharing")) return work();
  executeSql(host, `use ${quoteIdentifier(name)}`);
  try {
    return work();
  } finally {
    executeSql(host, "reset use");
  }
}

/** Builds a node in the query group and the database that its config names. */
export function inOwnSession<Result>(
  host: AdapterHost,
  config: DataRecord,
  build: () => Result,
): Result {
  const usual = optionalText(targetSetting(host, "query_group"));
  const group = config.query_group ?? usual;
  const join = (name: string | null): unknown =>
    executeSql(
      host,
      name === null ? "reset query_group" : `set query_group to ${quoteString(name)}`,
    );
  if (group !== usual) join(String(group));
  try {
    return inDatabase(host, config.database ? String(config.database) : null, build);
  } finally {
    if (group !== usual) join(usual);
  }
}
