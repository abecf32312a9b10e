import { createRequire } from 'node:module';

const { resolve } = createRequire(import.meta.url);

/** The fonts come with the package, because a cluster node or a slim image has none. */
export const FONT_FILES = {
  upright: resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  italic: resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Oblique.ttf'),
} as const;
