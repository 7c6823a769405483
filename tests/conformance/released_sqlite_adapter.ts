// sqlite.ts
import { resolve } from "node:path";
import { DatabaseSync } from "node:sqlite";
import {
  type Adapter,
  type Connection,
  type Data,
  type Dialect,
  ProfileFields,
  SluiceError,
  STANDARD_DIALECT,
} from "@sluice/sluice/adapter";

const dialect: Dialect = {
  ...STANDARD_DIALECT,
  type: "sqlite",
  relation: {
    ...STANDARD_DIALECT.relation,
    include: { database: false, schema: true, identifier: true },
  },
};

const macros = `
{% macro sqlite__list_schemas(database) %}
  {{ return(run_query('select name from pragma_database_list')) }}
{% endmacro %}

{% macro sqlite__list_relations_without_caching(schema) %}
  {{ return(run_query("select null, name, 'main', type from sqlite_schema where type != 'index'")) }}
{% endmacro %}

{% macro sqlite__get_columns_in_relation(relation) %}
  {% set sql = 'select name, type from pragma_table_info(' ~ sluice_literal(relation.name) ~ ')' %}
  {{ return(sql_convert_columns_in_relation(run_query(sql))) }}
{% endmacro %}

{% macro sqlite__sluice_replace_relation(relation) %}
  {% do drop_relation_if_exists(load_cached_relation(relation)) %}
  {% call statement('main') %}create {{ relation.type }} {{ relation }} as {{ sql }}{% endcall %}
  {{ return([]) }}
{% endmacro %}

{% macro sqlite__get_drop_sql(relation) %}drop {{ relation.type }} {{ relation }}{% endmacro %}

{% macro sqlite__truncate_relation(relation) %}
  {% do run_query('delete from ' ~ relation) %}
{% endmacro %}`;

function connectTo(database: DatabaseSync): Connection {
  async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      throw new SluiceError("Database", (error as Error).message);
    }
  }
  const nothing = () => Promise.resolve();
  return {
    inTransaction: false,
    lost: false,
    query: (sql, { keepRows }) =>
      attempt(() => {
        const statement = database.prepare(sql);
        const columns = statement.columns().map(({ name, type }) => ({ name, type: type ?? "" }));
        const rows = statement.all().slice(0, keepRows)
          .map((row) => columns.map(({ name }) => row[name] as Data));
        return { response: { _message: "OK" }, columns, rows };
      }),
    load: ({ table, columns, batches }) =>
      attempt(async () => {
        let count = 0;
        for await (const batch of batches) {
          for (const row of batch) {
            const marks = row.map(() => "?").join();
            database.prepare(`insert into ${table} (${columns}) values (${marks})`).run(...row);
            count++;
          }
        }
        return count;
      }),
    commit: nothing,
    rollback: nothing,
    cancel: nothing,
    close: nothing,
  };
}

export const sqlite: Adapter = {
  dialect,
  macros: [{ package: "dbt_sqlite", files: { "macros/sqlite.sql": macros } }],
  configure(output, folder) {
    const path = resolve(folder, new ProfileFields(output).required("path"));
    return {
      dialect,
      target: { type: "sqlite", path, schema: "main" },
      database: null,
      schema: "main",
      secrets: [],
      permissions: { net: [], ffi: false, read: [path], write: [path], env: [] },
      connect() {
        const database = new DatabaseSync(path);
        return Promise.resolve({
          transactions: "none",
          connect: () => Promise.resolve(connectTo(database)),
          close: () => Promise.resolve(database.close()),
        });
      },
    };
  },
};
