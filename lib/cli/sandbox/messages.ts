import type { EventMessage } from "../../events/mod.ts";
import type { Manifest } from "../../manifest/mod.ts";
import type { Outcome } from "../host.ts";
import type { Settled } from "../settle_flags.ts";
import type { SandboxPlan } from "./plan.ts";

/** The command that a sandbox is to run. */
export interface Start extends Omit<SandboxPlan, "permissions"> {
  type: "start";
  settled: Settled;
  cwd: string;
  manifest?: Manifest;
  /** The authorities that this machine trusts, for a sandbox that may use the network. */
  roots?: string[];
  wantsEvents: boolean;
  wantsResult: boolean;
  canAsk: boolean;
}

/** What the launcher tells the engine. */
export type ToEngine = Start | { type: "abort" } | { type: "answer"; text: string | null };

/** What the engine tells the launcher. None of it can widen a grant. */
export type FromEngine =
  | { type: "event"; event: EventMessage }
  | { type: "question"; text: string; hidden?: boolean }
  | { type: "outcome"; outcome: Outcome };
