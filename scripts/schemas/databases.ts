import {
  advisory,
  type DatabaseSchema,
  type Keys,
  nullable,
  type Schema,
} from "../../lib/config/schemas/mod.ts";
import { ADAPTER_TYPES } from "../../lib/databases/built_in.ts";

/** What each built-in database's folder says of its settings. */
export const DATABASES: (DatabaseSchema & { type: string })[] = await Promise.all(
  ADAPTER_TYPES.map(async (type) => {
    const { SCHEMA } = await import(import.meta.resolve(`../../lib/databases/${type}/schema.ts`));
    return { type, ...SCHEMA };
  }),
);

/** Returns the config keys that databases add to a group. Each is checked for those alone. */
export function adapterKeys(group: string): Keys {
  const uses = DATABASES.flatMap(({ type, configs }) =>
    Object.entries(configs?.[group] ?? {}).map(([key, schema]) => ({ key, type, schema }))
  );
  return Object.fromEntries(Array.from(Map.groupBy(uses, ({ key }) => key), ([key, ofKey]) => {
    const alike = Map.groupBy(ofKey, ({ schema }) => JSON.stringify(schema));
    const forms = Array.from(alike.values(), (same): Schema => ({
      ...advisory(nullable(same[0].schema)),
      "x-adapters": same.map(({ type }) => type),
    }));
    const description = forms.find((form) => form.description)?.description;
    // An editor does not know the adapter, so it accepts any form. The validator tries each.
    return [
      key,
      forms.length === 1 ? forms[0] : { description, anyOf: forms, "x-by-adapter": true },
    ];
  }));
}
