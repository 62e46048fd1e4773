/** Something that a format's limits cut or moved in one export. */
export interface ExportLimit {
  /** A sentence. */
  readonly summary: string;
  /** A line for each key that it concerns. */
  readonly details: readonly string[];
}

export const describeLimit = ({ summary, details }: ExportLimit): string =>
  [summary, ...details].join('\n  ');
