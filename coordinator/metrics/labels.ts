/** Label values that come from outside: the names of cases and of workers. */

/** Stands for all the names that found no room. */
export const OTHER = '(other)';
const MAX_LABEL_LENGTH = 64;

/** Gives the first `room` names a label each, and the rest a shared one. */
export class Labels {
  private readonly byName = new Map<string, string>();

  constructor(private readonly room: number) {}

  of(name: string): string {
    const known = this.byName.get(name);
    if (known !== undefined) return known;
    if (this.byName.size >= this.room) return OTHER;
    const label = this.unused(harmless(name));
    this.byName.set(name, label);
    return label;
  }

  /** Frees the room of all other names, and returns the labels that they had. */
  keepOnly(names: ReadonlySet<string>): string[] {
    const gone = [...this.byName].filter(([name]) => !names.has(name));
    for (const [name] of gone) this.byName.delete(name);
    return gone.map(([, label]) => label);
  }

  private unused(wanted: string): string {
    const taken = new Set([OTHER, ...this.byName.values()]);
    let label = wanted;
    for (let copy = 2; taken.has(label); copy++) label = `${wanted} (${copy})`;
    return label;
  }
}

/** prom-client escapes quotes and backslashes. What is left to do is length and invisible text. */
function harmless(name: string): string {
  const letters = Array.from(name.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '_'));
  return letters.slice(0, MAX_LABEL_LENGTH).join('') || '_';
}
