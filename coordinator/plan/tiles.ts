/**
 * Gathers listed points into tiles: small grids, on which a kernel can share its work. Points with
 * one μ, ℓmax and q make a line, lines with the same r make a grid, and a large grid is cut up.
 * A million tiles are a few arrays of integers, and one becomes an object only when it is asked for.
 */
import { groupEqual, mix, type Groups } from '../../shared/numerics/group-equal.js';
import { NO_BIN, NO_LMAX, type PointList } from '../../shared/work/points.js';
import { MAX_COLUMNS } from '../../shared/work/task.js';
import type { NumberedGrid } from './routes/patch.js';

const MAX_R = 1024;

/** A tile is its grid, then where its r begin and end, then the same for its lines. */
const TILE_FIELDS = 5;

export class Tiles {
  /** For each distinct point, its places in the list. */
  readonly copies: Groups;
  /** The distinct points of each line, in rising r. */
  private readonly lines: Groups;
  /** The lines of each grid, in rising q. */
  private readonly grids: Groups;
  private readonly tiles: Uint32Array;

  constructor(private readonly list: PointList) {
    this.copies = this.groupCopies();
    this.lines = this.groupLines();
    this.grids = this.groupGrids();
    let length = 0;
    this.cutGrids(() => (length += TILE_FIELDS));
    this.tiles = new Uint32Array(length);
    let next = 0;
    this.cutGrids((tile) => {
      for (const field of tile) this.tiles[next++] = field;
    });
  }

  get count(): number {
    return this.tiles.length / TILE_FIELDS;
  }

  /** How many distinct points a tile has. */
  size(tile: number): number {
    const { tiles } = this;
    const at = tile * TILE_FIELDS;
    return (tiles[at + 2] - tiles[at + 1]) * (tiles[at + 4] - tiles[at + 3]);
  }

  /** Its axes rise, and its points are numbered as the groups of `copies`. */
  grid(tile: number): NumberedGrid {
    const { list, tiles, lines, grids } = this;
    const at = tile * TILE_FIELDS;
    const numberOf = (r: number, q: number): number =>
      lines.item(grids.item(tiles[at], tiles[at + 3] + q), tiles[at + 1] + r);
    const r = new Array<number>(tiles[at + 2] - tiles[at + 1]);
    const q = new Array<number>(tiles[at + 4] - tiles[at + 3]);
    for (let i = 0; i < r.length; i++) r[i] = list.r[this.placeOf(numberOf(i, 0))];
    for (let i = 0; i < q.length; i++) q[i] = list.q[this.placeOf(numberOf(0, i))];
    const first = this.placeOf(numberOf(0, 0));
    const lmax = list.lmax[first] === NO_LMAX ? undefined : list.lmax[first];
    const rTo = isBin(list, first)
      ? r.map((_, i) => list.rTo[this.placeOf(numberOf(i, 0))])
      : undefined;
    return { mu: list.mu[first], lmax, r, q, rTo, numberOf };
  }

  forEachPoint(tile: number, visit: (point: number) => void): void {
    const { tiles, lines, grids } = this;
    const at = tile * TILE_FIELDS;
    for (let q = tiles[at + 3]; q < tiles[at + 4]; q++) {
      const line = grids.item(tiles[at], q);
      for (let r = tiles[at + 1]; r < tiles[at + 2]; r++) visit(lines.item(line, r));
    }
  }

  private placeOf(point: number): number {
    return this.copies.item(point, 0);
  }

  private placeOn(line: number, position: number): number {
    return this.placeOf(this.lines.item(line, position));
  }

  private groupCopies(): Groups {
    const { list } = this;
    return groupEqual(
      list.mu.length,
      (place) => mix(mix(hashOfLine(list, place), list.r[place]), list.rTo[place]),
      (a, b) => isSameLine(list, a, b) && isSameR(list, a, b),
    );
  }

  private groupLines(): Groups {
    const { list } = this;
    const lines = groupEqual(
      this.copies.count,
      (point) => hashOfLine(list, this.placeOf(point)),
      (a, b) => isSameLine(list, this.placeOf(a), this.placeOf(b)),
    );
    lines.sortBy((point) => list.r[this.placeOf(point)]);
    return lines;
  }

  private groupGrids(): Groups {
    const { list, lines } = this;
    const hashOf = (line: number): number => {
      let hash = hashOfCut(list, this.placeOn(line, 0));
      for (let i = 0; i < lines.size(line); i++) hash = mix(hash, list.r[this.placeOn(line, i)]);
      return hash;
    };
    const isEqual = (a: number, b: number): boolean => {
      if (lines.size(a) !== lines.size(b)) return false;
      for (let i = 0; i < lines.size(a); i++) {
        if (!isSameR(list, this.placeOn(a, i), this.placeOn(b, i))) return false;
      }
      return isSameCut(list, this.placeOn(a, 0), this.placeOn(b, 0));
    };
    const grids = groupEqual(lines.count, hashOf, isEqual);
    grids.sortBy((line) => list.q[this.placeOn(line, 0)]);
    return grids;
  }

  private cutGrids(onTile: (fields: readonly number[]) => void): void {
    for (let grid = 0; grid < this.grids.count; grid++) {
      const height = this.grids.size(grid);
      const width = this.lines.size(this.grids.item(grid, 0));
      const rStep = evenStep(width, MAX_R);
      const qStep = evenStep(height, MAX_COLUMNS);
      for (let q = 0; q < height; q += qStep) {
        for (let r = 0; r < width; r += rStep) {
          onTile([grid, r, Math.min(width, r + rStep), q, Math.min(height, q + qStep)]);
        }
      }
    }
  }
}

function evenStep(length: number, max: number): number {
  return Math.ceil(length / Math.ceil(length / max));
}

function hashOfCut({ mu, lmax }: PointList, place: number): number {
  return mix(lmax[place], mu[place]);
}

function isSameCut({ mu, lmax }: PointList, a: number, b: number): boolean {
  return mu[a] === mu[b] && lmax[a] === lmax[b];
}

function hashOfLine(list: PointList, place: number): number {
  return mix(hashOfCut(list, place), list.q[place]);
}

function isSameLine(list: PointList, a: number, b: number): boolean {
  return isSameCut(list, a, b) && list.q[a] === list.q[b] && isBin(list, a) === isBin(list, b);
}

function isSameR({ r, rTo }: PointList, a: number, b: number): boolean {
  return r[a] === r[b] && rTo[a] === rTo[b];
}

function isBin({ rTo }: PointList, place: number): boolean {
  return rTo[place] !== NO_BIN;
}
