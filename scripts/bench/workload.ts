import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Measurement } from "./measure.ts";

/** Runs a tool in a folder, which is the workload's unless it is given. */
export type Run = (args: string[], where?: string) => Promise<Measurement>;

/** Something to time, and what to compare it with. */
export interface Workload {
  name: string;
  args: string[];
  /** dbt cannot do it, or it is too large to run dbt on. */
  alone?: boolean;
  /** dbt v2 is compared too. */
  suitsV2?: boolean;
  create(root: string): Promise<void> | void;
  /** Puts the project in its starting state. `run` runs the tool whose turn it is, untimed. */
  before?(root: string, run: Run): Promise<unknown> | void;
  /** A further time to compare with, which is no other tool's. */
  baseline?: {
    name: string;
    prepare(root: string, runSluice: Run): Promise<() => Promise<Measurement>>;
  };
}

export function forgetTarget(root: string): void {
  rmSync(join(root, "target"), { recursive: true, force: true });
}
