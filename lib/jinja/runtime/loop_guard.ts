import { limitError } from "../limits.ts";
import type { RenderState } from "./scope.ts";

const CHUNK_SIZE = 16_384;

/** A loop may take this many times more turns than a `range` may have items. */
const TURNS_PER_RANGE_ITEM = 100;

/**
 * Makes V8 store a string as one piece. Until then each `+=` holds on to 32 bytes, so a loop
 * would run out of memory long before it reached the output size limit.
 */
function flattened(text: string): string {
  /^/.test(text);
  return text;
}

/** Keeps one run of a loop within the limits, and its output compact. */
export class LoopGuard {
  #turns = 0;
  /** Output that has been set aside. It goes before what the loop still holds. */
  earlier = "";

  constructor(private readonly state: RenderState) {}

  /** Starts a turn. Takes the output so far, and returns the part that was not set aside. */
  turn(output: string): string {
    const { state } = this;
    state.step();
    state.checkSize(this.earlier.length + output.length);
    const most = state.limits.range_size * TURNS_PER_RANGE_ITEM;
    if (++this.#turns > most) {
      const advice = "Look for a loop that adds to the list it runs over";
      throw limitError("range_size", `This loop has taken more than ${most} turns`, advice);
    }
    if (output.length < CHUNK_SIZE) return output;
    this.earlier += flattened(output);
    return "";
  }
}
