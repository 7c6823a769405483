import {
  type AdapterHost,
  createAdapter,
  createApi,
  type Dialect,
} from "../../lib/adapters/mod.ts";
import { compileTemplate } from "../../lib/jinja/mod.ts";
import type { Value } from "../../lib/python/mod.ts";

/** Renders a template that sees `adapter` and `api` as they are while a project is parsed. */
export function render(
  dialect: Dialect,
  text: string,
  host: Partial<AdapterHost> = {},
  variables: Record<string, Value> = {},
): string {
  const unexpected = () => {
    throw new Error("The template reached beyond its thread");
  };
  const adapter = createAdapter({
    dialect,
    quoting: {},
    database: "db",
    parsing: true,
    dispatch: null,
    comment: (sql) => sql,
    request: unexpected,
    callMacro: unexpected,
    warn: unexpected,
    print: unexpected,
    ...host,
  });
  const names = new Map(
    Object.entries({ ...variables, adapter, api: createApi(dialect, host.quoting ?? {}) }),
  );
  return compileTemplate({ path: "test.sql", text }).render({ lookup: (name) => names.get(name) });
}
