/** Names an unnamed column by its position, as agate does: "a" to "z", then "aa", "bb" ... */
function letterName(index: number): string {
  return String.fromCharCode(97 + index % 26).repeat(Math.floor(index / 26) + 1);
}

/** Names the unnamed columns, and numbers repeated names: "id", "id_2". */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((given, index) => {
    const base = given || letterName(index);
    let name = base;
    for (let number = 2; taken.has(name); number++) name = `${base}_${number}`;
    taken.add(name);
    return name;
  });
}
