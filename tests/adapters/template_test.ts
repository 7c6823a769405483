import assert from "node:assert/strict";
import { loadAdapter, loadDialect } from "../../lib/databases/mod.ts";
import {
  type AdapterRequest,
  type Dialect,
  relationName,
  relationOf,
  STANDARD_DIALECT,
} from "../../lib/adapters/mod.ts";
import { POSTGRES_DIALECT } from "../../lib/databases/postgres/dialect.ts";
import { RelationCache } from "../../lib/adapters/connections/relation_cache.ts";
import { SluiceError } from "../../lib/errors/mod.ts";
import { render } from "./templates.ts";
// Each expression with what dbt's own classes give for it; null stands for an error.
import EXPRESSIONS from "./expressions.json" with { type: "json" };

const DUCKDB_DIALECT = await loadDialect((await loadAdapter("duckdb")).dialect);
const PRELUDE =
  "{% set r = api.Relation.create('db', 's', 'T', 'table') %}{% set C = api.Column %}";
const MODEL = { database: "db", schema: "s", alias: "m" };

for (const dialect of [POSTGRES_DIALECT, DUCKDB_DIALECT]) {
  Deno.test(`relations, columns and adapter methods give what dbt gives on ${dialect.type}`, () => {
    const differences = EXPRESSIONS.flatMap(({ expression, ...byType }) => {
      const expected = byType[dialect.type as keyof typeof byType];
      if (expected === undefined) return [];
      let actual: string | null = null;
      try {
        actual = render(dialect, `${PRELUDE}{{ ${expression} }}`, { parsing: false });
      } catch (error) {
        if (!(error instanceof SluiceError)) throw error;
      }
      return actual === expected ? [] : [{ expression, expected, actual }];
    });
    assert.deepEqual(differences, []);
  });
}

Deno.test("while parsing, methods that need a database give stand-ins", () => {
  const text =
    `${PRELUDE}{{ [adapter.get_relation('a', 'b', 'c'), adapter.get_columns_in_relation(r),
    adapter.execute('x')[1] | length, adapter.check_schema_exists('a', 'b'), adapter.drop_relation(r),
    adapter.add_query('x'), adapter.type()] }}`;
  assert.equal(
    render(POSTGRES_DIALECT, text),
    "[None, [], 0, False, None, (None, None), 'postgres']",
  );
});

Deno.test("a limit and an event-time filter wrap a relation in subqueries", () => {
  const eventTimeFilter = { field_name: "at", start: "2024-01-01 00:00:00+00:00" };
  const read = (dialect: Dialect) => relationOf(dialect, {}, MODEL, { limit: 0, eventTimeFilter });
  const inner = '(select * from "db"."s"."m" where false limit 0)';
  const filter = "where at >= '2024-01-01 00:00:00+00:00')";
  assert.equal(read(DUCKDB_DIALECT).toStr(), `(select * from ${inner} ${filter}`);
  assert.equal(
    read(POSTGRES_DIALECT).toStr(),
    `(select * from ${inner} _dbt_limit_subq_m ${filter} _dbt_et_filter_subq_m`,
  );
  assert.equal(
    relationOf(POSTGRES_DIALECT, {}, MODEL, { ephemeral: true }).toStr(),
    "__dbt__cte__m",
  );
});

Deno.test("a project's quoting applies to its models, and not to reading a source", () => {
  const quoting = { database: false, identifier: false };
  const source = { ...MODEL, resource_type: "source", identifier: "t", quoting: { schema: false } };
  assert.equal(relationName(POSTGRES_DIALECT, quoting, MODEL), 'db."s".m');
  assert.equal(relationOf(POSTGRES_DIALECT, quoting, source).toStr(), '"db".s."t"');
  const text =
    "{{ api.Relation.create('a', 'b', 'c') }} {{ adapter.quote_as_configured('x', 'identifier') }}";
  assert.equal(render(POSTGRES_DIALECT, text, { quoting }), 'a."b".c x');
});

Deno.test("on DuckDB a source's external_location stands in for its name", () => {
  const read = (meta: object) =>
    relationOf(DUCKDB_DIALECT, {}, { ...MODEL, resource_type: "source", name: "it's", meta })
      .toStr();
  assert.equal(read({ external_location: "{dir}/{name}.csv", dir: "d" }), "'d/it''s.csv'");
  assert.equal(read({ external_location: "f(%(schema)s)", formatter: "oldstyle" }), "f(s)");
  assert.equal(read({ external_location: "f({$schema}$$)", formatter: "template" }), "f({s}$)");
  assert.throws(() => read({ external_location: "x", formatter: "other" }), /unknown formatter/);
});

Deno.test("behaviour flags follow the project, and an unknown one is an error", () => {
  const text = "{{ adapter.behavior.duckdb_float_as_double.no_warn }}";
  assert.equal(render(DUCKDB_DIALECT, text), "False");
  assert.equal(
    render(DUCKDB_DIALECT, text, { behavior: { duckdb_float_as_double: true } }),
    "True",
  );
  assert.throws(() => render(POSTGRES_DIALECT, text), /no behaviour flag/);
});

Deno.test("a dialect of plain data sets quoting, constraint support and further methods", () => {
  const dialect: Dialect = {
    ...STANDARD_DIALECT,
    type: "lake",
    quoteCharacter: "`",
    relation: {
      ...STANDARD_DIALECT.relation,
      include: { database: false, schema: true, identifier: true },
    },
    constraints: {
      ...STANDARD_DIALECT.constraints,
      check: "not_supported",
      unique: "not_enforced",
    },
    constantMethods: { region: "north" },
    macroMethods: { compact: "lake_compact" },
  };
  const warnings: string[] = [];
  const text =
    `{{ api.Relation.create(none, 's', 'T') }} {{ adapter.region() }} {{ adapter.compact(1) }} {{
    adapter.render_raw_model_constraints([{'type': 'check', 'expression': 'a'}, {'type': 'unique', 'columns': ['a']}]) }}`;
  const output = render(dialect, text, {
    callMacro: (name, args) => `${name}(${args})`,
    warn: (name) => void warnings.push(name),
  });
  assert.equal(output, "`s`.`T` north lake_compact(1) ['unique (a)']");
  assert.deepEqual(warnings, ["ConstraintNotSupported", "ConstraintNotEnforced"]);
});

Deno.test("a materialized view's indexes change only where the config differs", () => {
  const changes = (indexes: string) =>
    render(
      POSTGRES_DIALECT,
      `${PRELUDE}{% set found = r.get_materialized_view_config_change_collection(
        {'indexes': [{'name': 'old', 'column_names': 'b,a', 'unique': false, 'method': 'btree'}]},
        {'config': {'indexes': ${indexes}} }) -%}
      {% for change in found.indexes if found %}{{ change.action }} {{ change.context.name }};{% endfor %}`,
    );
  assert.equal(changes("[{'columns': ['A', 'b']}]"), "");
  assert.equal(changes("[{'columns': ['a', 'b'], 'unique': true}]"), "drop old;create None;");
});

const SCHEMAS_ONLY: Dialect = {
  ...STANDARD_DIALECT,
  relation: {
    ...STANDARD_DIALECT.relation,
    include: { database: false, schema: true, identifier: true },
    unquotedNames: "any_even_quoted",
    dottedSchemas: true,
  },
  column: { ...STANDARD_DIALECT.column, sizedString: "varchar", castOperator: false },
};

Deno.test("a dialect without databases ignores one in a search, and refuses one in a name", () => {
  const cache = new RelationCache();
  const schema = { database: null, schema: "lake.sales" };
  cache.fill(schema, [{ ...schema, identifier: "orders", type: "table" }]);
  const request = (sent: AdapterRequest) => sent.op === "cachedRelations" ? cache.find(sent) : null;
  const text = `{{ adapter.get_relation('any', 'Lake.Sales', 'ORDERS') }} {{
    api.Column('a', 'varchar', 3).literal(1) }}`;
  assert.equal(
    render(SCHEMAS_ONLY, text, { parsing: false, request }),
    '"lake"."sales"."orders" cast(1 as varchar(3))',
  );
  assert.throws(() => render(SCHEMAS_ONLY, PRELUDE), /Cannot use database "db"/);
});

Deno.test("a model's catalog supplies what its config leaves out", () => {
  const catalogs = [{
    name: "lake",
    catalog_name: "main",
    catalog_type: "hive",
    external_volume: null,
    table_format: "iceberg",
    file_format: "parquet",
    adapter_properties: {},
  }];
  const show = (text: string) => render(POSTGRES_DIALECT, `{{ adapter.${text} }}`, { catalogs });
  const built =
    "build_catalog_relation({'config': {'catalog_name': 'lake', 'file_format': 'orc'} })";
  assert.deepEqual([show(`${built}.file_format`), show(`${built}.table_format`)], [
    "orc",
    "iceberg",
  ]);
  assert.equal(show("build_catalog_relation({'config': {} })"), "None");
  assert.throws(() => show("get_catalog_integration('lak')"), /no catalog "lak"/);
});
