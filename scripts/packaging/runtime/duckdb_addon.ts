// Stands in for @duckdb/node-bindings in the bundle, which has no node_modules to look in.
import process from "node:process";
import { SluiceError } from "../../../lib/errors/mod.ts";
import { requestAddon } from "./addon_requests.ts";
import { addon } from "./loaded_addon.ts";

const path = await requestAddon().catch(({ message }) => {
  throw new SluiceError("Runtime", `Cannot load DuckDB: ${message}`, {
    hint: "Install Sluice again for this system, with its optional dependencies.",
  });
});
process.dlopen(addon, path);
