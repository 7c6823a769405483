import type { FreshnessResult, Manifest, RunRecord } from "../manifest/mod.ts";

/** The artifacts of an earlier command. A file that the folder lacks is left out. */
export interface PreviousState {
  folder: string;
  manifest?: Manifest;
  run?: RunRecord;
  sources?: FreshnessResult[];
  /** The sources.json in this project's own target folder. */
  currentSources?: FreshnessResult[];
}
