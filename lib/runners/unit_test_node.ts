import type { Subject } from "../context/mod.ts";
import type { ModelNode, UnitTest } from "../manifest/mod.ts";
import { NODE_DEFAULTS } from "../parser/mod.ts";

/** Returns the node that a unit test runs as. It has the tested model's code, but not its config. */
export function unitTestNode(test: UnitTest, model: ModelNode): Subject {
  const name = test.version === null ? test.name : `${test.name}_v${test.version}`;
  const { unique_id, package_name, original_file_path, overrides, expect: { rows, format } } = test;
  const { database, schema, language, raw_code, refs, sources, metrics, functions } = model;
  const fields = {
    ...{ database, schema, name, resource_type: "unit_test", package_name },
    path: original_file_path.replace(/[^/]*$/, () => `${name}.sql`),
    ...{ original_file_path, unique_id, fqn: unique_id.split("."), alias: name },
    checksum: { name: "none", checksum: "" },
    config: {
      ...NODE_DEFAULTS,
      materialized: "unit",
      expected_rows: format === "sql" ? [] : rows ?? [],
      expected_sql: format === "sql" ? rows : null,
    },
    ...{ tags: [], description: "", columns: {}, meta: {}, group: null, docs: NODE_DEFAULTS.docs },
    ...{
      patch_path: null,
      unrendered_config: {},
      created_at: test.created_at,
      relation_name: null,
    },
    ...{ raw_code, doc_blocks: [], language, refs, sources, metrics, functions },
    depends_on: model.depends_on,
    contract: { enforced: false, alias_types: true, checksum: null },
    tested_node_unique_id: model.unique_id,
    this_input_node_unique_id: test.given.some(({ input }) => input.trim() === "this")
      ? model.unique_id
      : null,
    overrides,
  };
  return fields;
}
