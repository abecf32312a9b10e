export const PLOT_FORMATS = ['svg', 'png', 'html'] as const;
export type PlotFormat = (typeof PLOT_FORMATS)[number];
