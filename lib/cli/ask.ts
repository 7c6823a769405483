import { SluiceError } from "../errors/mod.ts";
import { neutralize } from "../events/mod.ts";
import type { Host } from "./host.ts";
import type { Output } from "./output/stream.ts";

const CTRL_C = "\x03";
const CTRL_D = "\x04";
const ERASERS = ["\x7f", "\b"];

/** Returns the function that asks a question on the terminal and gives the line that is typed. */
export function asker(output: Output, controller: AbortController): NonNullable<Host["ask"]> {
  const { signal } = controller;
  const aborted = new Promise<null>((resolve) => {
    signal.addEventListener("abort", () => resolve(null));
  });
  const decoder = new TextDecoder();

  async function readLine(): Promise<string | undefined> {
    const typed: string[] = [];
    const buffer = new Uint8Array(4096);
    while (!signal.aborted) {
      const length = await Promise.race([Deno.stdin.read(buffer), aborted]);
      if (length === null) return;
      // With the echo off, the terminal also leaves its keys to us.
      for (const key of decoder.decode(buffer.subarray(0, length), { stream: true })) {
        if (key === "\r" || key === "\n") return typed.join("");
        if (key === CTRL_C) controller.abort();
        if (key === CTRL_C || key === CTRL_D) return;
        if (ERASERS.includes(key)) typed.pop();
        else typed.push(key);
      }
    }
  }

  return async (question, { hidden = false } = {}) => {
    if (hidden) Deno.stdin.setRaw(true);
    output.write(`${neutralize(question, false).trimEnd()} `);
    const line = await readLine().finally(() => hidden && Deno.stdin.setRaw(false));
    if (hidden || line === undefined) output.write("\n");
    if (line === undefined) throw new SluiceError("Runtime", "The question was not answered");
    return hidden ? line : line.trim();
  };
}
