import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Icon } from "./icon.tsx";

/** Copies `text`. Browsers offer the clipboard only to pages from HTTPS, a file or this machine. */
export function CopyButton({ text, what }: { text: string; what: string }): JSX.Element | null {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 1500);
    return () => clearTimeout(timer);
  }, [copied]);
  if (!navigator.clipboard) return null;
  const copy = () => navigator.clipboard.writeText(text).then(() => setCopied(true), () => {});
  const label = copied ? "Copied" : `Copy ${what}`;
  return (
    <button type="button" class="icon-button" onClick={copy} title={label} aria-label={label}>
      <Icon name={copied ? "check" : "copy"} />
    </button>
  );
}
