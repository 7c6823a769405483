import type { Output } from "../../lib/cli/mod.ts";

/** Returns an output that keeps what is written to it. With a size, it passes for a terminal. */
export function capturedOutput(
  size?: { columns: number; rows: number },
): Output & { text: string } {
  const output = {
    text: "",
    size: () => size,
    write(text: string): void {
      output.text += text;
    },
  };
  return output;
}
