import type { JSX } from "preact";

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  alert: "M8 2.2 14.3 13.3H1.7zM8 6.5v3M8 11.4v.1",
  arrow: "M3 8h10M9 4l4 4-4 4",
  bolt: "M9 1.8 3.5 9H8l-1 5.2L12.5 7H8z",
  bookmark: "M4 2.3h8v11.4L8 10.8l-4 2.9z",
  box: "M8 1.8l5.5 3v6.4L8 14.2l-5.5-3V4.8zM2.5 4.8 8 8l5.5-3.2M8 8v6.2",
  braces:
    "M6 2.5c-3 0-.3 5.5-3.5 5.5C5.7 8 3 13.5 6 13.5M10 2.5c3 0 .3 5.5 3.5 5.5C10.3 8 13 13.5 10 13.5",
  chart: "M2.5 2.5v11h11M5.5 10.5l2.5-3.5 2 2 3.3-4.5",
  check: "M3.2 8.5l3.2 3.2 6.4-7",
  chevron: "M6 4l4 4-4 4",
  clock: "M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0M8 4.7V8l2.2 1.5",
  close: "M4 4l8 8M12 4l-8 8",
  column: "M5.5 2h5v12h-5zM5.5 5.5h5M2.5 4v8M13.5 4v8",
  copy: "M5.5 5.5h8v8h-8zM3 10.5h-.5v-8h8V3",
  dash: "M4 8h8",
  database: "M13 4c0 2.7-10 2.7-10 0s10-2.7 10 0v8c0 2.7-10 2.7-10 0V4M13 8c0 2.7-10 2.7-10 0",
  file: "M3.5 2h6l3 3v9h-9zM9.3 2v3.2h3.2",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  folder: "M2 3.5h4l1.5 1.8H14v7.7H2z",
  graph:
    "M1.5 6.2h4v3.6h-4zM10.5 2h4v3.6h-4zM10.5 10.4h4V14h-4zM5.5 8C9 8 7 3.8 10.5 3.8M5.5 8C9 8 7 12.2 10.5 12.2",
  home: "M2.5 7 8 2.3 13.5 7v6.7H10V9.5H6v4.2H2.5z",
  layers: "M8 2l6 3.2-6 3.2-6-3.2zM2 8.2l6 3.2 6-3.2M2 11l6 3.2 6-3.2",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
  moon: "M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a5 5 0 0 0 7 7",
  plus: "M4 8h8M8 4v8",
  screen: "M2 3h12v8H2zM5.5 14h5M8 11v3",
  search: "M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0M10.3 10.3 14 14",
  shield: "M8 1.8l5 1.9V8c0 3-2.2 5-5 6.2C5.2 13 3 11 3 8V3.7zM5.9 7.9l1.5 1.5 2.8-3",
  sun:
    "M10.7 8a2.7 2.7 0 1 1-5.4 0 2.7 2.7 0 0 1 5.4 0M8 1.5v1.2M8 13.3v1.2M1.5 8h1.2M13.3 8h1.2M3.4 3.4l.9.9M11.7 11.7l.9.9M3.4 12.6l.9-.9M11.7 4.3l.9-.9",
  table: "M2 3h12v10H2zM2 6.5h12M6.3 3v10",
  timeline: "M2 4h6M5.5 8h6M9 12h5",
};

/** The name of an icon. */
export type IconName = keyof typeof PATHS;

interface Props {
  name: IconName;
  color?: string;
  /** Its place, inside another drawing. */
  x?: number;
  y?: number;
}

/** A small picture that only decorates: the text beside it says the same. */
export function Icon({ name, color, x, y }: Props): JSX.Element {
  return (
    <svg
      class="icon"
      viewBox="0 0 16 16"
      width="16"
      height="16"
      x={x}
      y={y}
      style={{ color }}
      aria-hidden="true"
    >
      <path d={PATHS[name]} />
    </svg>
  );
}
