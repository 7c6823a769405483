import type { MacroPackage } from "../adapters/mod.ts";
import type { Projects } from "../config/mod.ts";
import type { ContextSettings } from "../context/mod.ts";
import type { EventBus } from "../events/mod.ts";
import type { Env, FileTree } from "../files/mod.ts";
import type { Upstream } from "./upstream.ts";

/** Everything that a manifest depends on. */
export interface ParseInputs {
  tree: FileTree;
  projects: Projects;
  settings: ContextSettings;
  /** The adapter's macro packages, its own first. Sluice's built-in ones are added to them. */
  adapterMacros: MacroPackage[];
  upstream?: Upstream;
  env: Env;
  events: EventBus;
}
