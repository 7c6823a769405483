import type { ComponentChildren, JSX } from "preact";
import { formatCount } from "../text/format.ts";

interface Props {
  title: string;
  count?: number;
  /** Shown at the far end of the heading. */
  action?: ComponentChildren;
  children: ComponentChildren;
}

/** A part of a page, under a heading. */
export function Section({ title, count, action, children }: Props): JSX.Element {
  return (
    <section class="section" aria-label={title}>
      <div class="section-head">
        <h2>{title}{count !== undefined && <span class="count">{formatCount(count)}</span>}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}
