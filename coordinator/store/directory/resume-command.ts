/** The command that continues a run. */
export function resumeCommand(directory: string): string {
  return `landau resume ${shellPath(directory)}`;
}

/** A path as one word that can be pasted into a shell, and is not taken for a flag. */
export function shellPath(path: string): string {
  return shellWord(path.startsWith('-') ? `./${path}` : path);
}

export function shellWord(word: string): string {
  if (process.platform === 'win32') return /^[\w./\\+:-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./+:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}
