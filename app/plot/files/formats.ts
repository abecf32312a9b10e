export const PLOT_FORMATS = ['svg', 'png', 'pdf', 'html'] as const;
export type PlotFormat = (typeof PLOT_FORMATS)[number];

export const DEFAULT_FORMATS: readonly PlotFormat[] = ['svg', 'png', 'html'];
