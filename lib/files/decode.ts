/** The encodings that editors and spreadsheets save text in. */
export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** A file's encoding, and whether it had to be guessed for want of a byte-order mark. */
export interface EncodingVerdict {
  encoding: Encoding;
  guessed: boolean;
}

/** A file's text, without a byte-order mark. */
export interface DecodedText {
  text: string;
  guessedEncoding?: Encoding;
}

const SNIFFED_BYTES = 64;
const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });

/** Decodes a whole file, with "\n" line ends. What is not Unicode is taken for Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const decoded = decodeExact(bytes);
  return { ...decoded, text: unifyLineEnds(decoded.text) };
}

/** Decodes a whole file, and leaves its line ends alone. */
export function decodeExact(bytes: Uint8Array): DecodedText {
  const wide = sniffUtf16(bytes);
  if (!wide) {
    try {
      return { text: STRICT_UTF8.decode(bytes) };
    } catch (thrown) {
      if (!(thrown instanceof TypeError)) throw thrown;
    }
  }
  const { encoding, guessed } = wide ?? { encoding: "windows-1252", guessed: true };
  const text = new TextDecoder(encoding).decode(withoutUtf8Mark(bytes));
  return guessed ? { text, guessedEncoding: encoding } : { text };
}

/** Finds a stream's encoding. It may read to the end: the telling byte can be the last. */
export async function detectEncoding(chunks: AsyncIterable<Uint8Array>): Promise<EncodingVerdict> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const accepts = (chunk?: Uint8Array): boolean => {
    try {
      decoder.decode(chunk, { stream: chunk !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  let first = true;
  for await (const chunk of withWholeHead(chunks)) {
    const wide = first ? sniffUtf16(chunk) : undefined;
    if (wide) return wide;
    if (!accepts(chunk)) return { encoding: "windows-1252", guessed: true };
    first = false;
  }
  return accepts()
    ? { encoding: "utf-8", guessed: false }
    : { encoding: "windows-1252", guessed: true };
}

/** Decodes a stream piece by piece, to the same text as `decodeText` gives for the whole. */
export async function* decodeChunks(
  chunks: AsyncIterable<Uint8Array>,
  encoding: Encoding,
): AsyncIterable<string> {
  const decoder = new TextDecoder(encoding);
  let first = true;
  // A final "\r" waits for the next piece, which may start with its "\n".
  let held = "";
  for await (const chunk of withWholeHead(chunks)) {
    const text = held + decoder.decode(first ? withoutUtf8Mark(chunk) : chunk, { stream: true });
    first = false;
    held = text.endsWith("\r") ? "\r" : "";
    yield unifyLineEnds(held ? text.slice(0, -1) : text);
  }
  const rest = held + decoder.decode();
  if (rest) yield unifyLineEnds(rest);
}

/** Drops the byte-order mark of text that is already decoded. */
export function withoutMark(text: string): string {
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}

/** Turns the line ends of Windows and of classic Mac OS into "\n". */
export function unifyLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function withoutUtf8Mark(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** Without a mark, UTF-16 shows in the zero that accompanies every Latin character. */
function sniffUtf16(bytes: Uint8Array): EncodingVerdict | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: "utf-16le", guessed: false };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: "utf-16be", guessed: false };
  const length = Math.min(bytes.length, SNIFFED_BYTES);
  let even = 0;
  let odd = 0;
  for (let at = 0; at < length; at++) {
    if (bytes[at] === 0) at % 2 === 0 ? even++ : odd++;
  }
  if (Math.abs(even - odd) * 4 <= length) return undefined;
  return { encoding: odd > even ? "utf-16le" : "utf-16be", guessed: true };
}

/** Passes chunks on, joining the first ones until they are long enough to be sniffed. */
async function* withWholeHead(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  let head: number[] | undefined = [];
  for await (const chunk of chunks) {
    if (!head) yield chunk;
    else if (head.length + chunk.length < SNIFFED_BYTES) head.push(...chunk);
    else {
      yield head.length === 0 ? chunk : Uint8Array.from([...head, ...chunk]);
      head = undefined;
    }
  }
  if (head?.length) yield Uint8Array.from(head);
}
