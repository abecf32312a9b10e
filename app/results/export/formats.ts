export const EXPORT_FORMATS = ['hdf5', 'json'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The endings of each format's files. The first is the one that landau gives. */
export const ENDINGS: Readonly<Record<ExportFormat, readonly string[]>> = {
  hdf5: ['.h5', '.hdf5', '.hdf', '.he5'],
  json: ['.json'],
};
