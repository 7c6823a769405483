import { responseData } from "../../adapters/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { SourceDefinition } from "../../manifest/mod.ts";
import {
  getAttr,
  isMapping,
  lookUpAttr,
  PyDateTime,
  toList,
  toRepr,
  toStr,
  type Value,
} from "../../python/mod.ts";
import type { Jobs, SourceAge } from "../protocol.ts";
import type { Work } from "./work.ts";

/** A source without rows is as stale as can be. */
const NEVER = "0001-01-01T00:00:00+00:00";

/** Asks the database when a source was last loaded. */
export function measureSource(work: Work, { source }: Jobs["freshness"][0]): SourceAge {
  const scope = work.scope(source, {});
  scope.adapterHost.request({ op: "clearTransaction" });
  const result = collect(scope, source);
  // An override may return the table alone.
  const table = isMapping(result) ? lookUpAttr(result, "table") : result;
  const rows = toList(getAttr(table, "rows") ?? []).map((row) => toList(row));
  const fromMetadata = !source.loaded_at_query && !source.loaded_at_field;
  if (fromMetadata && rows.length === 0) {
    throw new SluiceError(
      "Database",
      `Cannot find ${source.relation_name}, to tell its freshness`,
      {
        hint: "Check the source's name, and that the target may read it.",
      },
    );
  }
  // A row of metadata starts with the schema and the name.
  if (rows.length !== 1 || rows[0].length !== (fromMetadata ? 4 : 2)) {
    throw new SluiceError("Runtime", "The freshness query must give one row of two timestamps");
  }
  const [loaded, now] = rows[0].slice(-2);
  const maxLoadedAt = loaded === null ? NEVER : inUtc(loaded, source);
  const snapshottedAt = inUtc(now, source);
  const age = Temporal.Instant.from(snapshottedAt).since(Temporal.Instant.from(maxLoadedAt));
  const response = isMapping(result) ? responseData(lookUpAttr(result, "response")) : undefined;
  return { maxLoadedAt, snapshottedAt, seconds: age.total("seconds"), response };
}

function collect(scope: NodeScope, source: SourceDefinition): Value {
  const { loaded_at_query: query, loaded_at_field: field, freshness } = source;
  const run = (macro: string, kwargs: Record<string, Value>): Value => {
    const named = Object.entries({ source: scope.relationOf(source), ...kwargs });
    return scope.adapterHost.callMacro(macro, [], new Map(named));
  };
  if (query) {
    const loaded_at_query = scope.renderSnippet("<loaded_at_query>", query);
    return run("collect_freshness_custom_sql", { loaded_at_query });
  }
  if (field) {
    return run("collect_freshness", { loaded_at_field: field, filter: freshness?.filter ?? null });
  }
  if (scope.adapterHost.dialect.metadataFreshness) {
    const relation = scope.relationOf(source);
    const args = [relation.informationSchema(), [relation]];
    return scope.adapterHost.callMacro("get_relation_last_modified", args, new Map());
  }
  throw new SluiceError("Runtime", "Cannot tell when the source was loaded", {
    hint: "Give it a loaded_at_field or a loaded_at_query.",
  });
}

/** A timestamp without a zone is taken to be in UTC. */
function inUtc(value: Value, source: SourceDefinition): string {
  if (!(value instanceof PyDateTime)) {
    const what = source.loaded_at_query ? "loaded_at_query" : source.loaded_at_field;
    throw new SluiceError("Database", `${what} must be a timestamp, but it gave ${toRepr(value)}`, {
      hint: "Cast it, as in cast(loaded_on as timestamp).",
    });
  }
  const text = toStr(value).replace(" ", "T");
  const instant = Temporal.Instant.from(/[+-]\d\d:\d\d(:\d\d)?$/.test(text) ? text : `${text}Z`);
  const digits = instant.epochNanoseconds % 1_000_000_000n === 0n ? 0 : 6;
  return instant.toString({ fractionalSecondDigits: digits }).replace("Z", "+00:00");
}
