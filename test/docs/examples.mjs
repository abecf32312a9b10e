/** Finds the examples in a Markdown page. */

/**
 * A comment before a block may say `not run: REASON`, or `file: NAME` to save the block under that
 * name for the commands below it.
 */
export function findExamples(markdown) {
  const lines = markdown.split('\n');
  const examples = [];
  for (let start = 0; start < lines.length; start++) {
    const fence = /^( *)```(\w*)/.exec(lines[start]);
    if (!fence) continue;
    const [, indent, language] = fence;
    const end = lines.indexOf(`${indent}\`\`\``, start + 1);
    if (end < 0) throw new Error(`the block at line ${start + 1} has no end`);
    const before = lines.slice(0, start).findLast((line) => line.trim() !== '') ?? '';
    examples.push({
      line: start + 1,
      language,
      code: lines
        .slice(start + 1, end)
        .map((line) => `${line.slice(indent.length)}\n`)
        .join(''),
      excuse: /<!-- not run: (.+) -->/.exec(before)?.[1],
      file: /<!-- file: ([\w.-]+) -->/.exec(before)?.[1],
    });
    start = end;
  }
  return examples;
}
