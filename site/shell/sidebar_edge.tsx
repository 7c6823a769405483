import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Project } from "../project/project.ts";
import { useProject } from "../project/project_context.ts";
import { withStorage } from "./storage.ts";

const KEY = "sluice-sidebar-width";
const WIDTHS = { least: 180, usual: 280, forLongNames: 380, most: 720 };
const LONG_NAME = 30;
const KEY_STEPS: Record<string, number> = { ArrowLeft: -24, ArrowRight: 24 };

/** The sidebar's right edge, which sets its width. The width is remembered. */
export function SidebarEdge(): JSX.Element {
  const project = useProject();
  const [width, setWidth] = useState(() =>
    Number(withStorage((storage) => storage.getItem(KEY))) || usualWidth(project)
  );
  useLayoutEffect(
    () => document.documentElement.style.setProperty("--sidebar-width", `${width}px`),
    [width],
  );
  function resize(wanted: number): void {
    const chosen = Math.round(Math.max(WIDTHS.least, Math.min(wanted, WIDTHS.most)));
    setWidth(chosen);
    withStorage((storage) => storage.setItem(KEY, String(chosen)));
  }
  return (
    <div
      class="sidebar-edge"
      role="separator"
      tabIndex={0}
      aria-label="Width of the sidebar"
      aria-orientation="vertical"
      aria-valuenow={width}
      aria-valuemin={WIDTHS.least}
      aria-valuemax={WIDTHS.most}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && resize(event.clientX)}
      onDblClick={() => resize(usualWidth(project))}
      onKeyDown={({ key }) => key in KEY_STEPS && resize(width + KEY_STEPS[key])}
    />
  );
}

/** It starts wider where a quarter of the models have long names. */
function usualWidth({ visible }: Project): number {
  const models = visible.filter(({ resource_type: type }) => type === "model");
  const long = models.filter(({ title }) => title.length > LONG_NAME);
  return long.length > models.length / 4 ? WIDTHS.forLongNames : WIDTHS.usual;
}
