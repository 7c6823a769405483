import { nodeInfo } from "../../events/mod.ts";
import {
  type GraphMember,
  isEphemeral,
  isRefable,
  parentIds,
  type RunResult,
  searchName,
} from "../../manifest/mod.ts";
import {
  type Data,
  type DataRecord,
  Dict,
  Float,
  PyDateTime,
  PyFunction,
  toValue,
  Tuple,
  type Value,
} from "../../python/mod.ts";
import type { Questions } from "../protocol.ts";

type Entry = Questions["results"][1][number];

/** A dict with attributes and `to_dict()`, since packages treat results as objects and as data. */
class DataObject extends Dict {
  constructor(fields: Dict, private readonly plain: () => Value) {
    super(fields.entries());
  }

  override getAttr(name: string): Value | undefined {
    if (name === "to_dict") return new PyFunction(name, this.plain);
    return this.get(name.replace(/^(pre|post)_hook$/, "$1-hook"));
  }
}

/** Returns `results`, `schemas` and `database_schemas`, which hooks see at the end of a run. */
export function resultVariables(entries: readonly Entry[]): Record<string, Value> {
  const built = entries.filter(({ result, node }) =>
    node.relation_name && !["error", "fail", "skipped"].includes(result.status) &&
    node.resource_type !== "source"
  );
  const places = new Map(built.map(({ node }) => {
    const parts = [toValue(node.database), toValue(node.schema)];
    return [JSON.stringify(parts), parts];
  }));
  return {
    results: entries.map(resultObject),
    schemas: [...new Set([...places.values()].map(([, schema]) => schema))],
    database_schemas: [...places.values()].map((parts) => new Tuple(parts)),
  };
}

function resultObject({ result, node }: Entry): Value {
  const plain = (): Dict => fieldsOf(result).set("node", toValue(node));
  const fields = fieldsOf(result).set("node", nodeObject(node, result)).set(
    "timing",
    result.timing.map((timing) => {
      const time = (text: string | null) => text && PyDateTime.fromIso(text.replace("Z", ""));
      const { name, started_at: start, completed_at: end } = timing;
      const parsed = Dict.of({ name, started_at: time(start), completed_at: time(end) });
      return new DataObject(parsed, () => toValue({ ...timing }));
    }),
  );
  return new DataObject(fields.set("skipped", result.status === "skipped"), plain);
}

function fieldsOf(result: RunResult): Dict {
  const fields = toValue(
    { batch_results: null, agate_table: null, ...result } as unknown as Data,
  ) as Dict;
  return fields.set("execution_time", new Float(result.execution_time));
}

function nodeObject(node: DataRecord, { status }: RunResult): Value {
  const fields = toValue({ compiled: false, compiled_code: null, ...node }) as Dict;
  const config = fields.get("config");
  if (config instanceof Dict) {
    fields.set(
      "config",
      new DataObject(config, () => toValue(node.config)),
    );
  }
  const { materialized = null, store_failures } = (node.config ?? {}) as DataRecord;
  const member = node as unknown as GraphMember;
  const properties = {
    is_relational: isRefable(member),
    is_ephemeral: isEphemeral(member),
    // Under --store-failures, a test that leaves the choice open has been given a relation.
    should_store_failures: member.resource_type === "test" &&
      Boolean(store_failures ?? member.relation_name),
    search_name: searchName(member),
    depends_on_nodes: [...parentIds(member)],
    node_info: nodeInfo(member, status) as unknown as Data,
    identifier: node.alias ?? node.identifier ?? null,
  };
  for (const [name, data] of Object.entries(properties)) fields.set(name, toValue(data));
  fields.set(
    "get_materialization",
    new PyFunction("get_materialization", () => toValue(materialized)),
  );
  return new DataObject(fields, () => toValue(node));
}
