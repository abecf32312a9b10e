/** Things that happened, in order, and a way to wait for one more. */
export class Timeline {
  entries = [];
  #waiters = new Set();
  #end;

  add = (entry) => {
    this.entries.push(entry);
    for (const check of this.#waiters) check();
  };

  /** Fails all waits that are not met, now and later. */
  end(error) {
    this.#end = error;
    for (const check of this.#waiters) check();
  }

  /** The entries that have the fields of `like`, or that pass it if it is a function. */
  all(like) {
    return this.entries.filter(testOf(like));
  }

  /** The `count`th such entry, past or to come. */
  when(like, count = 1) {
    const test = testOf(like);
    let seen = 0;
    return new Promise((resolve, reject) => {
      const check = () => {
        while (seen < this.entries.length && count > 0) if (test(this.entries[seen++])) count--;
        if (count > 0 && !this.#end) return;
        this.#waiters.delete(check);
        if (count === 0) resolve(this.entries[seen - 1]);
        else reject(this.#end);
      };
      this.#waiters.add(check);
      check();
    });
  }

  /** The next such entry. */
  next(like) {
    return this.when(like, this.all(like).length + 1);
  }
}

function testOf(like) {
  if (typeof like === 'function') return like;
  return (entry) => Object.entries(like).every(([key, value]) => entry[key] === value);
}
