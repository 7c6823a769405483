import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { assetFolders } from "../../lib/databases/pglite/asset_folders.ts";
import type { Permissions } from "../../lib/adapters/mod.ts";
import { queryInChild } from "../adapters/child_process.ts";
import { connectTo, postgresOutput } from "../adapters/targets.ts";

function flagsFor({ ffi, ...lists }: Permissions): string[] {
  const granted = Object.entries(lists).filter(([, list]) => list.length > 0);
  return [
    ...granted.map(([name, list]) => `--allow-${name}=${list}`),
    ...ffi ? ["--allow-ffi"] : [],
  ];
}

const OUTPUTS = {
  postgres: postgresOutput(),
  duckdb: { path: "a.duckdb" },
  pglite: { path: "data" },
};

for (const [type, output] of Object.entries(OUTPUTS)) {
  Deno.test(`${type} works with just the permissions that it states, and not without`, async () => {
    await using target = await connectTo(type, output);
    const job = { type, output, folder: target.folder, sql: "select 1 + 1" };
    const stated = target.configured.permissions;
    // Deno asks for read access to the script of a worker.
    const ownCode = fileURLToPath(new URL("../../lib", import.meta.url));
    const permissions = { ...stated, read: [...stated.read, ownCode, ...assetFolders()] };
    await using refused = await queryInChild(
      flagsFor({ ...permissions, net: [], ffi: false, write: [] }),
      job,
    );
    assert.match(refused.output, /^Permission Error[^]*--allow-(net|ffi|write)/);
    await using allowed = await queryInChild(flagsFor(permissions), job);
    assert.equal(allowed.output, "[[2]]");
  });
}
