import type { NodeScope } from "../../context/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { ModelNode } from "../../manifest/mod.ts";
import { isRecord, toStr } from "../../python/mod.ts";

/** Returns the view that should point at a model that has just been built, if it wants one. */
export function versionPointer(scope: NodeScope, model: ModelNode): ModelNode | undefined {
  const { macros, settings } = scope.project;
  const given = model.config.latest_version_pointer;
  const { enabled, alias: chosen } = isRecord(given) ? given : { enabled: given, alias: null };
  const isLatest = model.version !== null && String(model.version) === String(model.latest_version);
  if (!isLatest || !(enabled ?? settings.flags.latest_version_pointer_enabled_by_default)) return;

  const custom = chosen ? String(chosen).trim() : null;
  const naming = macros.preferred("generate_latest_version_pointer_alias");
  const alias = naming
    ? toStr(scope.call(naming, [custom, scope.lookup("model")!])).trim()
    : custom ?? model.name;
  if (alias.toLowerCase() === model.alias.toLowerCase()) {
    throw new SluiceError(
      "Runtime",
      `The latest version and its pointer are both named "${alias}"`,
      {
        hint: 'Give one of them another "alias", or set "latest_version_pointer: false".',
      },
    );
  }
  return {
    ...model,
    alias,
    unique_id: `${model.unique_id}__latest_version_pointer`,
    config: { ...model.config, "pre-hook": [], "post-hook": [], persist_docs: {} },
  };
}
