/** A project before and after a round of edits, in which each resource is named for its edit. */

const contracted = (name: string, columns: string, more = "") => `
  - name: ${name}
    config: { materialized: table, contract: { enforced: true } }
    columns: ${columns}
    ${more}`;

/** `pick` chooses between a text's old and new form. */
export function editedProject(edited: boolean): Record<string, string> {
  const pick = (before: string | number, after: string | number) => String(edited ? after : before);
  const plain = ["described", "documented", "column_documented", "opened", "tested", "unit_tested"];
  const withContract = ["widened", "extended", "same_contract", "deprecated"];
  return {
    ...Object.fromEntries(
      [...plain, ...withContract].map((name) => [`models/${name}.sql`, "select 1 as id"]),
    ),
    "models/untouched.sql": "select 1 as id",
    "models/rewritten.sql": `select ${pick(1, 2)} as id`,
    "models/below_rewritten.sql": "select * from {{ ref('rewritten') }}",
    "models/macro_user.sql": "select {{ outer_macro() }} as id",
    "models/reconfigured.sql": "select 1 as id",
    "models/retagged.sql": "select 1 as id",
    "models/aliased.sql": "select 1 as id",
    [`models/${pick("here", "there")}/moved.sql`]: "select 1 as id",
    [`models/${pick("removed", "added")}.sql`]: "select 1 as id",
    "seeds/reseeded.csv": `id\n${pick(1, 2)}\n`,
    "seeds/same_seed.csv": "id\n1\n",
    "tests/singular.sql": `select 1 where ${pick("false", "1 = 0")}`,
    "macros/macros.sql": `
      {% macro outer_macro() %}{{ inner_macro() }}{% endmacro %}
      {% macro inner_macro() %}${pick(1, 2)}{% endmacro %}`,
    "models/properties.yml": `
models:
  - { name: reconfigured, config: { materialized: ${pick("view", "table")} } }
  - { name: retagged, config: { tags: [${pick("a", "b")}] } }
  - { name: aliased, config: { alias: ${pick("first", "second")} } }
  - { name: described, description: ${pick("Old", "New")} }
  - name: documented
    description: ${pick("Old", "New")}
    config: { persist_docs: { relation: true } }
  - name: column_documented
    config: { persist_docs: { columns: true } }
    columns: [{ name: id, description: ${pick("Old", "New")} }]
  - { name: opened, access: ${pick("protected", "public")} }
  - { name: deprecated, deprecation_date: ${pick("2090-01-01", "2091-01-01")} }
  - name: tested
    columns:
      - name: id
        data_tests:
          - not_null: { name: same_test, config: { tags: [${pick("a", "b")}] } }
          - unique: { name: softened, config: { severity: ${pick("error", "warn")} } }
${contracted("same_contract", "[{ name: id, data_type: int, constraints: [{ type: not_null }] }]")}
${contracted("widened", `[{ name: id, data_type: ${pick("varchar(5)", "VARCHAR(9)")} }]`)}
${
      contracted(
        "extended",
        `[{ name: id, data_type: int }${pick("", ", { name: b, data_type: int }")}]`,
      )
    }
sources:
  - name: raw
    tables:
      - { name: same_table, description: ${pick("Old", "New")} }
      - { name: renamed_table, identifier: ${pick("first", "second")} }
      - { name: ${pick("removed_table", "added_table")} }
exposures:
  - { name: same_exposure, type: ml, owner: { name: Ada } }
  - { name: handed_over, type: ml, owner: { name: ${pick("Ada", "Bo")} } }
unit_tests:
  - { name: same_rows, model: unit_tested, given: [], expect: { format: csv, rows: "id\\n1" } }
  - { name: new_rows, model: unit_tested, given: [], expect: { rows: [{ id: ${pick(2, 1)} }] } }
`,
  };
}
