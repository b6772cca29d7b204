/** Gathers bytes at a constant cost each, however small the pieces. */
export class ByteStore {
  #store = Buffer.allocUnsafe(256);
  length = 0;

  /** A view that the next change spoils. */
  get bytes(): Buffer {
    return this.#store.subarray(0, this.length);
  }

  at(index: number): number | undefined {
    return index < this.length ? this.#store[index] : undefined;
  }

  add(byte: number): void {
    this.#reserve(1);
    this.#store[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#store.set(bytes, this.length);
    this.length += bytes.length;
  }

  endsWith(ending: Uint8Array): boolean {
    const start = this.length - ending.length;
    return start >= 0 && ending.every((byte, index) => this.#store[start + index] === byte);
  }

  keepLast(count: number): void {
    if (this.length <= count) return;
    this.#store.copyWithin(0, this.length - count, this.length);
    this.length = count;
  }

  /** Empties the store, and gives a copy of what it held. */
  take(): Buffer {
    const bytes = Buffer.from(this.bytes);
    this.length = 0;
    return bytes;
  }

  #reserve(count: number): void {
    if (this.length + count <= this.#store.length) return;
    const held = this.bytes;
    this.#store = Buffer.allocUnsafe(this.length * 2 + count);
    held.copy(this.#store);
  }
}
