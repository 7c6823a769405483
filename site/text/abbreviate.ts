const GAP = "…";

/** Splits after the marks between words, so that the words add up to the name. */
function wordsOf(name: string): string[] {
  return name.split(/(?<=[_./ -])(?![_./ -])/);
}

/**
 * Returns what shortens any of `names` until it fits. It first leaves out the words that do not tell
 * the name from the others, from the left, since names tend to share how they start.
 */
export function abbreviator(
  names: Iterable<string>,
): (name: string, fits: (label: string) => boolean) => string {
  /** For each way in which a name starts, the words that come next. "" ends a name. */
  const following = new Map<string, Set<string>>();
  for (const name of names) {
    let start = "";
    for (const word of [...wordsOf(name), ""]) {
      following.set(start, (following.get(start) ?? new Set<string>()).add(bare(word)));
      start += bare(word) + "\n";
    }
  }

  return (name, fits) => {
    if (fits(name)) return name;
    const words = wordsOf(name);
    const tells = (at: number): number =>
      Number(following.get(words.slice(0, at).map((it) => `${bare(it)}\n`).join(""))!.size > 1);
    const order = [...words.keys()].sort((a, b) => tells(a) - tells(b));
    const left = new Set(words.keys());
    let label = name;
    for (const at of order.slice(0, -1)) {
      left.delete(at);
      label = words.map((word, at) => left.has(at) ? word : GAP).join("").replace(/_*…+/g, GAP);
      if (fits(label)) return label;
    }
    return cutInMiddle(label, fits);
  };
}

function bare(word: string): string {
  return word.replace(/[_./ -]+$/, "");
}

/** Leaves out as little of a text's middle as makes it fit. */
export function cutInMiddle(text: string, fits: (label: string) => boolean): string {
  const characters = [...text];
  let label = text;
  for (let kept = Math.min(characters.length - 1, 120); kept > 1 && !fits(label); kept--) {
    const tail = Math.floor(kept / 2);
    label = [...characters.slice(0, kept - tail), GAP, ...characters.slice(-tail)].join("");
  }
  return label;
}
