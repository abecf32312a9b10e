import { expect, test } from 'vitest';
import { parsePoints } from './read.js';
import { textCell } from '../../app/results/csv.js';

const readBack = (name: string) => parsePoints(`case,mu,r,q\n${textCell(name)},1,2,3`)[0].name;

test.each(['=A1', '007', '1.10', '1e5', '1-2', '3/4', '12:30', '50%', 'MAR1', 'true', "'007"])(
  'a spreadsheet is kept from rewriting the name %s',
  (name) => {
    expect(textCell(name)).toBe(`"'${name}"`);
    expect(readBack(name)).toBe(name);
  },
);

test.each(['a-1', '1-a', '10', '1.75', '1e15G', '2T', 'may', 'marker1'])(
  'the name %s is written as it is',
  (name) => {
    expect([textCell(name), readBack(name)]).toEqual([name, name]);
  },
);
