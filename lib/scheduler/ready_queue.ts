interface Entry {
  id: string;
  priority: number;
}

function before(a: Entry, b: Entry): boolean {
  return a.priority === b.priority ? a.id < b.id : a.priority > b.priority;
}

/** A binary heap of ids: the highest priority first, and ties by id so that runs repeat. */
export class ReadyQueue {
  readonly #heap: Entry[] = [];

  get size(): number {
    return this.#heap.length;
  }

  push(id: string, priority: number): void {
    const heap = this.#heap;
    const entry = { id, priority };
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
