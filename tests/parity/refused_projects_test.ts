import assert from "node:assert/strict";
import { errorOf, type Files, installed } from "../parser/parsed_project.ts";

/** Files besides `models/a.sql`, with `project` as text for dbt_project.yml. */
type Project = Record<string, string> | Files;

const yaml = (text: string): Project => ({ "models/p.yml": text });
const sql = (text: string): Project => ({ "models/b.sql": text });
const column = (keys: string): Project =>
  yaml(`models: [{name: a, columns: [{name: id, ${keys}}]}]`);
const exposure = (keys: string): string => `exposures: [{name: e, owner: {name: o}, ${keys}}]`;
const microbatch = (keys: string): Project =>
  sql(`{{ config(materialized='incremental', incremental_strategy='microbatch', ${keys}) }}`);

const SEED = { "seeds/s.csv": "n\n1" };
const MACRO = { "macros/m.sql": "{% macro m(x) %}{% endmacro %}" };
const PRIVATE = "groups: [{name: g, owner: {name: o}}]\n" +
  "models: [{name: a, config: {access: private, group: g}}]\n";

/** dbt Core refuses each of these while parsing. */
const REFUSED: Record<string, [Project, RegExp]> = {
  "an unknown access": [sql("{{ config(access='open') }}"), /access must be one of/],
  "an exposure on a private model": [
    yaml(PRIVATE + exposure("type: ml, depends_on: [ref('a')]")),
    /private/,
  ],
  "a group that is not declared": [sql("{{ config(group='g') }}"), /no group "g"/],
  "a version that is no number": [{ project: "version: first" }, /version/],
  "config-version 1": [{ project: "config-version: 1" }, /config-version 1/],
  "an unknown key of the project": [{ project: "archive: []" }, /Unknown key "archive"/],
  "models as a mapping": [yaml("models: {a: {}}"), /models must be a list/],
  "a test materialized as a table": [
    { project: "data_tests: {+materialized: table}", "tests/t.sql": "select 1" },
    /A test cannot be materialized as "table"/,
  ],
  "a seed materialized as a table": [
    { project: "seeds: {+materialized: table}", ...SEED },
    /A seed cannot be materialized as "table"/,
  ],
  "a broken hex colour": [{ project: "models: {+docs: {node_color: '#12'}}" }, /be a colour/],
  "an unknown colour": [yaml("models: [{name: a, docs: {node_color: rust}}]"), /be a colour/],
  "an unknown constraint on a column": [column("constraints: [{type: big}]"), /one of not_null/],
  "an unknown constraint on a model": [
    yaml("models: [{name: a, constraints: [{type: big}]}]"),
    /one of not_null/,
  ],
  "a config that lacks its quotes": [sql("{{ config(materialized=table) }}"), /put quotes/],
  "a contract that is no mapping": [sql("{{ config(contract=true) }}"), /contract/],
  "a contract enforced by text": [
    { project: `models: {+contract: {enforced: "{{ false }}"}}` },
    /contract.enforced must be true or false/,
  ],
  "a list in a list of hooks": [sql("{{ config(post_hook=[['a'], 'b']) }}"), /hook must be SQL/],
  "both spellings of a hook": [sql("{{ config(pre_hook='a', **{'pre-hook': 'b'}) }}"), /both/],
  "two models with one name, which an entry disables": [
    { "models/x/a.sql": "", ...yaml("models: [{name: a, config: {enabled: false}}]") },
    /defines the model "a" twice/,
  ],
  "two models with one alias": [sql("{{ config(alias='a') }}"), /both be built/],
  "a package's model with the same relation": [
    installed("kit", { "models/a.sql": "" }),
    /both be built/,
  ],
  "the same test twice": [column("tests: [unique, unique]"), /twice/],
  "both tests and data_tests": [column("tests: [unique], data_tests: [not_null]"), /data_tests/],
  "a ref to an analysis": [{ "analyses/x.sql": "", ...sql("{{ ref('x') }}") }, /Cannot find/],
  "a version of a model that has none": [sql("{{ ref('a', v=1) }}"), /version 1/],
  "a source without a table": [sql("{{ source('s') }}"), /source/],
  "an unknown keyword for a macro": [{ ...MACRO, ...sql("{{ m(y=1) }}") }, /"y"|'y'/],
  "a macro in a property file": [
    { ...MACRO, ...yaml("models: [{name: a, config: {schema: '{{ m(1) }}'}}]") },
    /"m"|'m'/,
  ],
  "a missing var in a naming macro": [
    { "macros/n.sql": "{% macro generate_schema_name(c, n) %}{{ var('v') }}{% endmacro %}" },
    /"v"/,
  ],
  "a secret in a model": [sql("{{ env_var('DBT_ENV_SECRET_A', 'x') }}"), /secret/i],
  "an exposure of an unknown type": [yaml(exposure("type: poster")), /type must be one of/],
  "a space in a model's name": [{ "models/b c.sql": "" }, /holds a space/],
  "a microbatch model without begin": [microbatch("event_time='t', batch_size='day'"), /"begin"/],
  "batches of a week": [
    microbatch("event_time='t', begin='2024-01-01', batch_size='week'"),
    /"batch_size"/,
  ],
};

for (const [name, [{ project, ...files }, expected]] of Object.entries(REFUSED)) {
  Deno.test(`a project with ${name} is refused`, async () => {
    const all = { "models/a.sql": "select 1 as id", ...files };
    assert.match(await errorOf(all, { project: project as string }), expected);
  });
}
