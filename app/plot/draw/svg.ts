import { View, parse } from 'vega';
import type { Figure } from '../figure/figure.js';
import { marksToSvg } from '../figure/text.js';
import type { Box, Size } from './frame.js';
import { layOut } from './layout.js';

/** The part of Vega's scene graph that our marks use. */
export interface SceneMark {
  readonly marktype: 'group' | 'path' | 'rect' | 'rule' | 'text';
  readonly clip: boolean;
  readonly items: readonly SceneItem[];
}

export type SceneItem = Partial<
  Box &
    Record<'x2' | 'y2' | 'strokeWidth' | 'fontSize' | 'angle', number> &
    Record<'path' | 'text' | 'fill' | 'stroke' | 'strokeCap' | 'strokeJoin', string> & {
      items: readonly SceneMark[];
      strokeDash: readonly number[];
      align: 'left' | 'center' | 'right';
      baseline: 'alphabetic' | 'top' | 'middle' | 'bottom';
    }
>;

export interface Drawing extends Size {
  /** One `<svg>` element, fit for a file or a page. */
  readonly svg: string;
  readonly scene: SceneMark;
  /** The frame of each panel. */
  readonly boxes: readonly Box[];
}

/** `id` starts the ids in the SVG, which must differ among the drawings of a page. */
export async function draw(figures: readonly Figure[], id = 'figure'): Promise<Drawing> {
  const { spec, boxes } = layOut(figures);
  const view = new View(parse(spec), { renderer: 'none' });
  try {
    const svg = marksToSvg(await view.toSVG())
      .replace(/(?<=<clipPath id="|clip-path="url\(#)/g, `${id}-`)
      // A case name may hold the two characters that XML forbids.
      .replace(/[\ufffe\uffff]/g, '\ufffd');
    const { root: scene } = view.scenegraph() as unknown as { root: SceneMark };
    return { svg, scene, boxes, width: view.width(), height: view.height() };
  } finally {
    view.finalize();
  }
}
