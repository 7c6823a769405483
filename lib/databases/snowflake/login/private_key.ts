import { createPrivateKey, type KeyObject } from "node:crypto";
import { SluiceError } from "../../../errors/mod.ts";
import type { KeySource } from "./method.ts";

function textOf({ text, path }: KeySource): string {
  try {
    return text ?? Deno.readTextFileSync(path!);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    throw new SluiceError("Runtime", `Cannot read "${path}", the target's "private_key_path"`, {
      hint: "Check its path in profiles.yml, and that you may read the file.",
    });
  }
}

/** A key may be given as bare Base64, and a variable often holds its line breaks as `\n`. */
function asPem(text: string, encrypted: boolean): string {
  if (text.includes("-----BEGIN")) return text.replaceAll("\\n", "\n");
  const label = encrypted ? "ENCRYPTED PRIVATE KEY" : "PRIVATE KEY";
  const lines = text.replace(/\s/g, "").replace(/.{1,64}/g, "$&\n");
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}

/** Snowflake's manual encrypts keys with Triple DES, which the runtime cannot read. */
async function decrypt(pem: string, passphrase: string): Promise<string> {
  // @ts-types="@types/node-forge"
  const { default: { pki, util } } = await import("node-forge");
  return pki.privateKeyToPem(pki.decryptRsaPrivateKey(pem, util.encodeUtf8(passphrase)));
}

/** Reads a private key in PEM or Base64, encrypted or not. */
export async function readPrivateKey(source: KeySource): Promise<KeyObject> {
  const { passphrase } = source;
  const key = asPem(textOf(source), passphrase !== null);
  try {
    return createPrivateKey({ key, passphrase: passphrase ?? undefined });
  } catch {
    const opened = passphrase && await decrypt(key, passphrase).catch(() => null);
    if (opened) return createPrivateKey(opened);
  }
  // A library's own message may quote the key.
  throw new SluiceError("Runtime", "Cannot read the target's private key", {
    hint: key.includes("ENCRYPTED")
      ? 'It is encrypted: check "private_key_passphrase" in profiles.yml.'
      : 'Give it in PEM or Base64 form, with "private_key_passphrase" if it is encrypted.',
  });
}
