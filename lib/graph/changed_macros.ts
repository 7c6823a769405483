import type { Manifest } from "../manifest/mod.ts";
import { MacroUsers } from "./macro_users.ts";
import type { Matcher, MethodContext } from "./method.ts";

/**
 * Returns a test for whether a resource uses a new or edited macro, directly or through others.
 * Built-in macros never count as edited: dbt Core and each release of Sluice word them differently.
 */
export function changedMacroUsers(context: MethodContext, before: Manifest): Matcher {
  const users = new MacroUsers(context);
  return users.of(
    users.ownMacros.filter(({ unique_id: id, macro_sql }) =>
      before.macros[id]?.macro_sql !== macro_sql
    ),
  );
}
