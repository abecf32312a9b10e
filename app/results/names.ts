const MAX_STEM_LENGTH = 48;

/**
 * Makes names for files and HDF5 groups out of any text. They hold only ASCII letters, digits, `-`,
 * `_` and inner dots, and no two from one namer are alike, even where letter case is ignored.
 */
export function createNamer(): (text: string) => string {
  const uses = new Map<string, number>();
  return (text) => {
    const stem =
      text
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .replace(/(?:[^A-Za-z0-9.-]|(?<!\d)\.|\.(?!\d))+/g, '-')
        .slice(0, MAX_STEM_LENGTH)
        .replace(/^[-.]+|[-.]+$/g, '') || 'case';
    const use = (uses.get(stem.toLowerCase()) ?? 0) + 1;
    uses.set(stem.toLowerCase(), use);
    // No stem holds an underscore, so a numbered name cannot meet another's stem.
    return use === 1 ? stem : `${stem}_${use}`;
  };
}
