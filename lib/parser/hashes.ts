import { hash } from "node:crypto";

export function sha256(content: string | Uint8Array): string {
  return hash("sha256", content, "hex");
}

export function md5(text: string): string {
  return hash("md5", text, "hex");
}

/** Returns a short text that changes whenever the JSON form of `data` does. */
export function digest(data: unknown): string {
  return hash("sha256", JSON.stringify(data) ?? "", "base64url").slice(0, 16);
}
