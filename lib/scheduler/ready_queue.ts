/** A step that can start, and its place in line. */
export interface Entry {
  id: string;
  depth: number;
  name: string;
}

function before(a: Entry, b: Entry): boolean {
  return a.depth === b.depth ? a.name < b.name : a.depth < b.depth;
}

/** A binary heap of ids: the least depth first, and ties by name. */
export class ReadyQueue {
  readonly #heap: Entry[] = [];

  get size(): number {
    return this.#heap.length;
  }

  push(entry: Entry): void {
    const heap = this.#heap;
    let at = heap.length;
    while (at > 0 && before(entry, heap[(at - 1) >> 1])) {
      heap[at] = heap[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    heap[at] = entry;
  }

  pop(): string {
    const heap = this.#heap;
    const first = heap[0];
    const last = heap.pop()!;
    if (heap.length === 0) return first.id;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && before(heap[child + 1], heap[child])) child++;
      if (!before(heap[child], last)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return first.id;
  }
}
