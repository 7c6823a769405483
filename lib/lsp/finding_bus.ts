import type { Place } from "../errors/mod.ts";
import { type Event, EventBus } from "../events/mod.ts";
import type { Flags } from "../flags/mod.ts";
import type { Finding } from "./findings.ts";

/** Keeps every warning for the editor, and leaves other events and secrets to the server's log. */
export class FindingBus extends EventBus {
  #findings: Finding[] = [];

  constructor(private readonly log: EventBus, flags: Flags) {
    super({ flags });
  }

  /** Returns the warnings since the last call. */
  take(): Finding[] {
    return this.#findings.splice(0);
  }

  override warn(name: string, message: string, place?: Place): void {
    const treatment = this.treatment(name);
    if (treatment !== "warn" && treatment !== "error") return;
    this.#findings.push({ isError: treatment === "error", code: name, message, place, calls: [] });
  }

  override deprecate(name: string, message: string, place?: Place): void {
    this.warn(name, message, place);
  }

  override emit(event: Event): void {
    this.log.emit(event);
  }

  override addSecret(text: string): void {
    this.log.addSecret(text);
  }

  override hide(text: string): void {
    this.log.hide(text);
  }

  override scrub(text: string): string {
    return this.log.scrub(text);
  }

  override scrubData<Data>(data: Data): Data {
    return this.log.scrubData(data);
  }
}
