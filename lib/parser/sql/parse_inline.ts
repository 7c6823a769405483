import type { MacroSource } from "../../context/mod.ts";
import { splitMacros } from "../../jinja/mod.ts";
import { type Manifest, ManifestIndex, type SqlOperationNode } from "../../manifest/mod.ts";
import { mergeCalls } from "../config/merge_config.ts";
import { textFile } from "../files/project_file.ts";
import { configureNode } from "../link/configure_node.ts";
import { resolveDependencies } from "../link/resolve_dependencies.ts";
import { checkTypes } from "../macros/check_types.ts";
import { newNode } from "../new_node.ts";
import type { ParseSession } from "../session.ts";

/**
 * Ad-hoc SQL as a node. The macros that it defines are in `_macros`, and the rest in `raw_code`.
 */
export type InlineQuery = SqlOperationNode & { _macros: MacroSource[] };

const NAME = "inline_query";
const LOCATION = "<inline>";

export function parseInline(session: ParseSession, manifest: Manifest, sql: string): InlineQuery {
  const package_name = session.rootName;
  const path = `sql/${NAME}`;
  const original_file_path = "from remote system.sql";
  const file = textFile({
    kind: "analysis",
    package_name,
    location: LOCATION,
    original_file_path,
    path,
  }, sql);
  return session.about(`query ${NAME}`, { path: LOCATION }, () => {
    const { macros, rest: code } = splitMacros({ path: LOCATION, text: sql });
    const _macros = macros.map(({ name, text, path, line, column }): MacroSource => ({
      unique_id: `macro.${package_name}.${name}`,
      name,
      package_name,
      macro_sql: text,
      supported_languages: null,
      _start: { path, line, column },
    }));
    const fqn = [package_name, "sql", NAME];
    const node = {
      ...newNode(session, "sql_operation", file, { name: NAME, path, fqn, code }),
      _macros,
    };
    if (macros.length === 0) checkTypes(session, package_name, () => code);
    const capture = session.renderer.capture(node, code, { macros: _macros });
    configureNode(session, node, capture, { calls: mergeCalls(capture.configCalls) });
    return resolveDependencies(session, new ManifestIndex(manifest), node);
  });
}
