import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatCount } from "../text/format.ts";

/** Returns the start of a long list, and a button that shows more. The item at `needed` is shown. */
export function useCapped<Item>(
  items: readonly Item[],
  step: number,
  needed = -1,
): [shown: Item[], more: JSX.Element | null] {
  const [cap, setCap] = useState(step);
  const shown = items.filter((_, at) => at < cap || at === needed);
  const left = items.length - shown.length;
  const more = left === 0
    ? null
    : (
      <button type="button" class="more" onClick={() => setCap(cap + Math.max(step, cap))}>
        Show more ({formatCount(left)} left)
      </button>
    );
  return [shown, more];
}
