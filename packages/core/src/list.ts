export interface Link<T> {
  readonly value: T
  previous: Link<T> | undefined
  next: Link<T> | undefined
}

/**
 * A queue that anyone can leave in constant time, wherever they stand. A Set would do the same, but one
 * that every request enters and leaves rehashes constantly, and its old tables keep the departed alive.
 */
export class List<T> {
  first: Link<T> | undefined
  size = 0
  #last: Link<T> | undefined

  push(value: T): Link<T> {
    const link: Link<T> = { value, previous: this.#last, next: undefined }
    if (this.#last) this.#last.next = link
    else this.first = link
    this.#last = link
    this.size++
    return link
  }

  /** As `push`, but before those at the end that it `precedes`. */
  insert(value: T, precedes: (other: T) => boolean): Link<T> {
    let next: Link<T> | undefined
    for (let link = this.#last; link && precedes(link.value); link = link.previous) next = link
    if (!next) return this.push(value)
    const link: Link<T> = { value, previous: next.previous, next }
    if (next.previous) next.previous.next = link
    else this.first = link
    next.previous = link
    this.size++
    return link
  }

  /** Does nothing if the link has left already. */
  remove(link: Link<T> | undefined): void {
    if (!link || (!link.previous && link !== this.first)) return
    if (link.previous) link.previous.next = link.next
    else this.first = link.next
    if (link.next) link.next.previous = link.previous
    else this.#last = link.previous
    link.previous = link.next = undefined
    this.size--
  }

  toArray(): T[] {
    const values: T[] = []
    for (let link = this.first; link; link = link.next) values.push(link.value)
    return values
  }
}
