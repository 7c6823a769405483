import type { Keys, Schema } from "../../lib/config/schemas/mod.ts";
import { GROUP_DEFINITIONS, KINDS } from "../schemas/configs.ts";
import { type GeneratedFiles, generatedModule } from "./generated_module.ts";

/** The kinds of resource whose code can call `config()`. */
const CODED = ["model", "snapshot", "analysis", "test", "function"];

const DECLARATION = `export interface ConfigKey {
  name: string;
  description: string;
  kinds: string[];
  /** Without them, it is for every database. */
  adapters?: string[];
  values: (string | boolean)[];
}

export const CONFIG_KEYS: readonly ConfigKey[] =`;

/** Lists the schemas' config keys for the language server, since the validators drop descriptions. */
export function configKeysModule(): GeneratedFiles {
  const rows = Object.entries(GROUP_DEFINITIONS).flatMap(([definition, { properties }]) => {
    const kinds = CODED.filter((kind) => KINDS[kind].some((it) => `${it}_keys` === definition));
    return Object.entries(kinds.length > 0 ? properties as Keys : {}).flatMap(([name, schema]) =>
      (schema["x-by-adapter"] ? schema.anyOf as Schema[] : [schema]).map((form) => ({
        name,
        description: form.description ?? schema.description,
        kinds,
        adapters: form["x-adapters"],
        values: valuesOf(form),
      }))
    );
  });
  const code = `${DECLARATION} [\n${rows.map((row) => `${JSON.stringify(row)},\n`).join("")}];`;
  return { "lib/generated/config_keys.ts": generatedModule("scripts/schemas/", code) };
}

function valuesOf(schema: Schema): unknown[] {
  if (Array.isArray(schema.enum)) return schema.enum.filter((value) => value !== null);
  if ([schema.type].flat()[0] === "boolean") return [true, false];
  return ([schema.else, schema.allOf].flat().filter(Boolean) as Schema[]).flatMap(valuesOf);
}
