import type { ComponentChildren, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface Props {
  icon: IconName;
  title: string;
  children: ComponentChildren;
}

/** Says why a page has nothing to show, and what to do about it. */
export function EmptyState({ icon, title, children }: Props): JSX.Element {
  return (
    <div class="empty-state">
      <Icon name={icon} />
      <h1>{title}</h1>
      <p>{children}</p>
    </div>
  );
}
