/** A part of ∫κ dω over a bin, in units of αm², for each of the two modes. */
export interface Share {
  par: number;
  perp: number;
  parErr: number;
  perpErr: number;
}

export function emptyShare(): Share {
  return { par: 0, perp: 0, parErr: 0, perpErr: 0 };
}

export function addShare(total: Share, part: Share, sign: 1 | -1 = 1): void {
  total.par += sign * part.par;
  total.perp += sign * part.perp;
  total.parErr += part.parErr;
  total.perpErr += part.perpErr;
}
