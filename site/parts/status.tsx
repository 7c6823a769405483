import type { JSX } from "preact";
import type { NodeStatus } from "../../lib/manifest/mod.ts";
import { Icon, type IconName } from "./icon.tsx";

/** How good a status is. */
export type Tone = "good" | "warn" | "bad" | "idle";

const TONES: Readonly<Record<NodeStatus, Tone>> = {
  "success": "good",
  "pass": "good",
  "warn": "warn",
  "partial success": "warn",
  "error": "bad",
  "fail": "bad",
  "runtime error": "bad",
  "skipped": "idle",
  "no-op": "idle",
};

const ICONS: Readonly<Record<Tone, IconName>> = {
  good: "check",
  warn: "alert",
  bad: "close",
  idle: "dash",
};

/** Returns how good a status is. A node that has not run has none. */
export function toneOf(status: NodeStatus | undefined): Tone {
  return (status && TONES[status]) ?? "idle";
}

interface Props {
  status: NodeStatus | undefined;
  /** Shown in place of the status, which then is told by the colour, the icon and a tooltip. */
  label?: string;
  href?: string;
}

/** A badge for how a node or a check ended. */
export function Status({ status, label, href }: Props): JSX.Element {
  const tone = toneOf(status);
  const text = status ?? "not run";
  const Tag = href ? "a" : "span";
  return (
    <Tag class={`badge ${tone}`} href={href} title={label && `${label}: ${text}`}>
      <Icon name={ICONS[tone]} />
      {label ?? text}
    </Tag>
  );
}
