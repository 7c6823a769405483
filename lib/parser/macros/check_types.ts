import {
  checkCalls,
  parseTemplate,
  type ResolveSignature,
  signatureReturning,
  type Source,
  type Type,
  typeOf,
} from "../../jinja/mod.ts";
import { versionOf } from "../files/project_file.ts";
import { digest } from "../hashes.ts";
import type { ParseSession } from "../session.ts";
import type { MacroFile } from "./macro_set.ts";

const RELATION = typeOf("Relation");

/** What the context's own functions return. */
const RESULTS: ReadonlyMap<string, Type> = new Map([
  ["ref", RELATION],
  ["source", RELATION],
  ["adapter.get_columns_in_relation", typeOf("List", typeOf("Column"))],
]);

/**
 * Warns of each call in a template that does not fit the annotations of the macro that it calls.
 */
export function checkTypes(session: ParseSession, packageName: string, find: () => Source): void {
  if (!isWanted(session)) return;
  const source = find();
  const input = digest([packageName, source]);
  session.saved(`types ${input}`, input, () => check(session, packageName, source));
}

/** Does the same for every macro of a file, and checks its own annotations and defaults. */
export function checkMacroTypes(session: ParseSession, { file, outlines }: MacroFile): void {
  if (!isWanted(session)) return;
  session.saved(`macro types ${file.location}`, versionOf(file), () => {
    for (const { start, end, line, column } of outlines) {
      const text = file.source.text.slice(start, end);
      check(session, file.package_name, { path: file.location, text, line, column });
    }
  });
}

function isWanted({ flags, macros }: ParseSession): boolean {
  return flags.check_macro_types && macros.signatures.size > 0;
}

function check({ macros, tasks }: ParseSession, packageName: string, source: Source): void {
  const resolve: ResolveSignature = (name, owner) => {
    tasks.read(`macro:${name}`);
    const id = macros.visible(packageName, name, owner);
    if (id) return macros.signatures.get(id);
    const result = RESULTS.get(owner === undefined ? name : `${owner}.${name}`);
    return result && signatureReturning(name, result);
  };
  for (const { message, place } of checkCalls(parseTemplate(source), resolve, { this: RELATION })) {
    tasks.warn("MacroTypeMismatch", message, place);
  }
}
