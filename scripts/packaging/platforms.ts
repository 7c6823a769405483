/** What one system is called by DuckDB's packages and by Python. */
export interface Platform {
  duckdb: string;
  wheel: string;
}

/** The systems that a release is built for, by Deno's name for each. */
export const PLATFORMS: Readonly<Record<string, Platform>> = {
  "x86_64-unknown-linux-gnu": { duckdb: "linux-x64", wheel: "manylinux_2_28_x86_64" },
  "aarch64-unknown-linux-gnu": { duckdb: "linux-arm64", wheel: "manylinux_2_28_aarch64" },
  "x86_64-apple-darwin": { duckdb: "darwin-x64", wheel: "macosx_11_0_x86_64" },
  "aarch64-apple-darwin": { duckdb: "darwin-arm64", wheel: "macosx_11_0_arm64" },
  "x86_64-pc-windows-msvc": { duckdb: "win32-x64", wheel: "win_amd64" },
};

/** Returns the targets that a task's arguments name: this machine's if none, or `all`. */
export function chosenTargets(args: string[]): string[] {
  const known = Object.keys(PLATFORMS);
  if (args.includes("all")) return known;
  const targets = args.length > 0 ? args : [Deno.build.target];
  const unknown = targets.find((target) => !known.includes(target));
  if (unknown) {
    throw new Error(`There is no target "${unknown}". Give all, or ${known.join(", ")}.`);
  }
  return targets;
}
