import { responseObject } from "../../../adapters/mod.ts";
import {
  type AdapterHost,
  executeSql,
  field,
  type Methods,
  textList,
} from "../../../adapters/template/mod.ts";
import { Dict, methodTable, pairsOf, toStr, type Value } from "../../../python/mod.ts";
import { stringLiteral } from "../literals.ts";
import { ModelConfig } from "./model_config.ts";

const USUAL_PYTHON = "3.10";
const SNOWPARK = "snowflake-snowpark-python";

/** Returns all of a procedure that follows its name. */
function definition(config: ModelConfig, code: string): string {
  const packages = textList(config.get("packages"));
  const hasSnowpark = packages.some((name) => name.split(/[=<>[ ]/)[0] === SNOWPARK);
  const lists = {
    PACKAGES: [...packages, ...hasSnowpark ? [] : [SNOWPARK]].map(stringLiteral),
    EXTERNAL_ACCESS_INTEGRATIONS: textList(config.get("external_access_integrations")),
    SECRETS: Array.from(
      pairsOf(config.get("secrets") ?? new Dict()),
      ([name, secret]) => `${stringLiteral(toStr(name))} = ${toStr(secret)}`,
    ),
    IMPORTS: textList(config.get("imports")).map(stringLiteral),
  };
  return [
    "()\nRETURNS STRING\nLANGUAGE PYTHON",
    `RUNTIME_VERSION = ${stringLiteral(config.text("python_version") ?? USUAL_PYTHON)}`,
    ...Object.entries(lists).filter(([, items]) => items.length > 0)
      .map(([clause, items]) => `${clause} = (${items.join(", ")})`),
    "HANDLER = 'main'\nEXECUTE AS CALLER\nAS",
    code.includes("$$") ? stringLiteral(code) : `$$\n${code}\n$$`,
  ].join("\n");
}

/** The method that runs a Python model as a Snowpark procedure. */
export const PROCEDURE_METHODS: Methods = methodTable<AdapterHost>({
  "submit_python_job(parsed_model, compiled_code)"(host, model: Value, code: Value) {
    const config = new ModelConfig(model);
    const body = definition(config, toStr(code).trimStart());
    const name = `${toStr(field(model, "alias"))}__dbt_sp`;
    if (config.get("use_anonymous_sproc") !== false) {
      const sql = `WITH ${name} AS PROCEDURE ${body}\nCALL ${name}()`;
      return responseObject(executeSql(host, sql).response);
    }
    const stored = `${toStr(field(model, "database"))}.${toStr(field(model, "schema"))}.${name}`;
    executeSql(host, `CREATE OR REPLACE PROCEDURE ${stored} ${body}`);
    const { response } = executeSql(host, `CALL ${stored}()`);
    executeSql(host, `drop procedure if exists ${stored}()`);
    return responseObject(response);
  },
});
